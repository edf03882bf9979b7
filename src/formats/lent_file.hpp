// Files that lie in memory, for callers in the same process. They stand in for .npy files and for tables.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "formats/readers/byte_source.hpp"

namespace helmholtz {

// While it lives, `name` opens these bytes. What has been opened keeps them.
class LentFile {
 public:
  LentFile(std::string name, std::shared_ptr<const std::string> bytes);
  LentFile(const LentFile&) = delete;
  LentFile& operator=(const LentFile&) = delete;
  ~LentFile();

  // Each gives nothing if no file of this name is lent.
  static std::optional<Index> size(const std::string& name);
  static std::unique_ptr<ByteSource> open(const std::string& name);

 private:
  std::string name_;
};

}  // namespace helmholtz
