// The bytes of a file, or of a compressed stream, by offset.
#pragma once

#include <functional>
#include <memory>
#include <string>
#include <vector>

#include "formats/box.hpp"

namespace helmholtz {

class ByteSource {
 public:
  explicit ByteSource(std::string name) : name_(std::move(name)) {}
  virtual ~ByteSource() = default;

  const std::string& name() const { return name_; }

  // Returns how many bytes there were. Rising offsets are the fast ones.
  Index readUpTo(Index offset, Index count, char* bytes);
  void read(Index offset, Index count, char* bytes);
  // The first bytes, or all of a shorter file.
  std::string head(Index count);

  // Refuses a file that ends before `size` bytes, which its header promised for `what`.
  virtual void requireSize(Index size, const std::string& what) = 0;

 protected:
  // Returns less than `count` only at the end.
  virtual Index fetch(Index offset, Index count, char* bytes) = 0;
  [[noreturn]] void refuseAsShort(Index promised, const std::string& what, const std::string& held) const;

 private:
  std::string name_;
  std::vector<char> block_;
  Index blockStart_ = -1;
};

// Deflated data, which can only be read from its start.
class StreamSource : public ByteSource {
 public:
  StreamSource(std::string name, Index packedSize) : ByteSource(std::move(name)), packedSize_(packedSize) {}
  // Unpacks everything once, which also tests the checksum.
  void requireSize(Index size, const std::string& what) override;

 protected:
  virtual void restart() = 0;
  // Returns 0 at the end.
  virtual Index next(Index count, char* bytes) = 0;

 private:
  Index fetch(Index offset, Index count, char* bytes) override;

  Index packedSize_;
  Index position_ = 0;
};

// Refuses anything but a regular file.
Index fileSize(const std::string& path);

std::unique_ptr<ByteSource> openBytes(const std::string& path);

// What `packedSize` bytes from `offset` unpack to. They are in gzip's or zlib's format.
std::unique_ptr<ByteSource> openDeflated(const std::string& path, Index offset, Index packedSize);

[[noreturn]] void refuseAsDamaged(const std::string& name, const std::string& cause);

}  // namespace helmholtz
