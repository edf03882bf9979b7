// An open file whose every failure becomes a message.
#pragma once

#include <string>
#include <string_view>

#include "formats/box.hpp"

namespace helmholtz {

class Descriptor {
 public:
  // `flags` are those of open(). Messages call the file `name`.
  Descriptor(const std::string& path, int flags, std::string name);
  Descriptor(const Descriptor&) = delete;
  Descriptor& operator=(const Descriptor&) = delete;
  ~Descriptor();

  int number() const { return number_; }
  void seek(Index offset);
  void resize(Index bytes);
  void write(std::string_view bytes);
  void flush();

 private:
  std::string name_;
  int number_;
};

// Gives errno as the cause.
[[noreturn]] void refuseToWrite(const std::string& name);

}  // namespace helmholtz
