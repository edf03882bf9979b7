#include "formats/descriptor.hpp"

#include <fcntl.h>
#include <unistd.h>

#include <cerrno>
#include <cstring>

#include "formats/input_error.hpp"

namespace helmholtz {

void refuseToWrite(const std::string& name) {
  refuse("Cannot write ", name, ": ", std::strerror(errno),
         ". Choose a folder that is writable and has room.");
}

Descriptor::Descriptor(const std::string& path, int flags, std::string name)
    : name_(std::move(name)), number_(open(path.c_str(), flags | O_CLOEXEC, 0666)) {
  if (number_ >= 0) return;
  if ((flags & O_ACCMODE) != O_RDONLY) refuseToWrite(name_);
  refuse("Cannot open ", name_, ": ", std::strerror(errno), ". Check its name and permissions.");
}

Descriptor::~Descriptor() { close(number_); }

void Descriptor::seek(Index offset) {
  if (lseek(number_, offset, SEEK_SET) < 0) refuseToWrite(name_);
}

void Descriptor::resize(Index bytes) {
  if (ftruncate(number_, bytes) != 0) refuseToWrite(name_);
}

void Descriptor::write(std::string_view bytes) {
  while (!bytes.empty()) {
    const ssize_t written = ::write(number_, bytes.data(), bytes.size());
    if (written < 0 && errno != EINTR) refuseToWrite(name_);
    if (written > 0) bytes.remove_prefix(written);
  }
}

void Descriptor::flush() {
  // Some file systems cannot flush, and say so with EINVAL.
  if (fsync(number_) != 0 && errno != EINVAL) refuseToWrite(name_);
}

}  // namespace helmholtz
