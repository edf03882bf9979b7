#include "formats/lent_file.hpp"

#include <map>

namespace helmholtz {
namespace {

using LentBytes = std::shared_ptr<const std::string>;

std::map<std::string, LentBytes>& lentFiles() {
  static std::map<std::string, LentBytes> files;
  return files;
}

class LentSource : public ByteSource {
 public:
  LentSource(const std::string& name, LentBytes bytes) : ByteSource(name), bytes_(std::move(bytes)) {}

  void requireSize(Index size, const std::string& what) override {
    if (size > sizeOf(*bytes_)) refuseAsShort(size, what, std::to_string(bytes_->size()));
  }

 private:
  Index fetch(Index offset, Index count, char* bytes) override {
    return offset < sizeOf(*bytes_) ? static_cast<Index>(bytes_->copy(bytes, count, offset)) : 0;
  }

  LentBytes bytes_;
};

}  // namespace

LentFile::LentFile(std::string name, LentBytes bytes) : name_(std::move(name)) {
  lentFiles()[name_] = std::move(bytes);
}

LentFile::~LentFile() { lentFiles().erase(name_); }

std::optional<Index> LentFile::size(const std::string& name) {
  const auto found = lentFiles().find(name);
  return found != lentFiles().end() ? std::optional(sizeOf(*found->second)) : std::nullopt;
}

std::unique_ptr<ByteSource> LentFile::open(const std::string& name) {
  const auto found = lentFiles().find(name);
  return found != lentFiles().end() ? std::make_unique<LentSource>(name, found->second) : nullptr;
}

}  // namespace helmholtz
