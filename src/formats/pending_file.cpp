#include "formats/pending_file.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <filesystem>
#include <random>

#include "formats/descriptor.hpp"
#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"

namespace helmholtz {
namespace {

namespace fs = std::filesystem;

// Where `path` leads, so that a link keeps pointing at the result.
fs::path writableTarget(const std::string& path) {
  std::error_code failure;
  fs::path target = path;
  for (int hops = 0; hops < 40 && fs::is_symlink(target, failure); ++hops)
    target = target.parent_path() / fs::read_symlink(target, failure);
  const fs::file_type type = fs::status(target, failure).type();
  if (type == fs::file_type::none)
    refuse("Cannot write ", path, ": ", failure.message(), ". Choose another name.");
  if (target.filename().empty() || type == fs::file_type::directory || isStream(path))
    refuse("Cannot write ", path, ": it is a folder or a device. Give the name of a file.");
  if (target.has_parent_path() && !fs::is_directory(target.parent_path(), failure))
    refuse("Cannot write ", path, ": there is no folder ", target.parent_path().string(),
           ". Create it first.");
  if (type == fs::file_type::regular && access(target.c_str(), W_OK) != 0)
    refuse("Cannot write ", path, ": it is write-protected. Choose another name.");
  return target;
}

}  // namespace

PendingFile::PendingFile(const std::string& path) {
  const fs::path target = writableTarget(path);
  path_ = target;
  const std::string stem = target.filename().string().substr(0, 100);
  temporaryPath_ = target.parent_path() / joined('.', stem, '.', std::random_device()(), ".partial");
  const Descriptor created(temporaryPath_, O_WRONLY | O_CREAT | O_EXCL, path);
}

PendingFile::~PendingFile() {
  if (!temporaryPath_.empty()) unlink(temporaryPath_.c_str());
}

void PendingFile::commit() {
  Descriptor(temporaryPath_, O_WRONLY, path_).flush();
  if (std::rename(temporaryPath_.c_str(), path_.c_str()) != 0) refuseToWrite(path_);
  temporaryPath_.clear();
}

bool isStream(const std::string& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored);
}

void writeWholeFile(const std::string& path, const std::string& contents) {
  if (isStream(path)) return Descriptor(path, O_WRONLY, path).write(contents);
  PendingFile file(path);
  Descriptor(file.temporaryPath(), O_WRONLY, path).write(contents);
  file.commit();
}

void checkWritable(const std::string& path) {
  if (!isStream(path)) const PendingFile trial(path);
}

std::string extensionOf(const std::string& path) {
  const fs::path name = lowerCase(fs::path(path).filename());
  const std::string last = name.extension();
  return last == ".gz" ? name.stem().extension().string() + last : last;
}

}  // namespace helmholtz
