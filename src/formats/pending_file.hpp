// A file appears under its name only when it is complete. Nothing here communicates.
#pragma once

#include <string>

namespace helmholtz {

// A hidden file beside `path`, which is removed unless it is committed.
class PendingFile {
 public:
  explicit PendingFile(const std::string& path);
  PendingFile(const PendingFile&) = delete;
  PendingFile& operator=(const PendingFile&) = delete;
  ~PendingFile();

  const std::string& temporaryPath() const { return temporaryPath_; }
  // Flushes the file to disk and gives it its name, in place of any earlier file.
  void commit();

 private:
  std::string path_;
  std::string temporaryPath_;
};

void writeWholeFile(const std::string& path, const std::string& contents);

// Such as /dev/stdout or a pipe, which a rename would destroy.
bool isStream(const std::string& path);

// Refuses a path that cannot be written. Leaves nothing behind.
void checkWritable(const std::string& path);

// In lower case and with its dot, such as ".npy" or ".nii.gz".
std::string extensionOf(const std::string& path);

}  // namespace helmholtz
