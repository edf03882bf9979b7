#include "app/console/console.hpp"

#include <unistd.h>

#include <cstdio>
#include <filesystem>

#include "simulation/common/ranks.hpp"

namespace helmholtz {

void say(const std::string& line, bool fromThisRank) {
  if (!fromThisRank) return;
  std::printf("%s\n", line.c_str());
  std::fflush(stdout);
}

void say(const std::string& line) { say(line, rankIn(PETSC_COMM_WORLD) == 0); }

void warn(const std::string& line) {
  if (rankIn(PETSC_COMM_WORLD) == 0) std::fprintf(stderr, "helmholtz: warning: %s\n", line.c_str());
}

std::string headed(const std::string& heading, const std::string& text) {
  constexpr std::size_t width = 10;
  return heading + std::string(heading.size() < width ? width - heading.size() : 1, ' ') + text;
}

bool outputIsTerminal() {
  if (isatty(STDOUT_FILENO) == 0) return false;
  if (std::getenv("OMPI_COMM_WORLD_SIZE") == nullptr) return true;
  // Open MPI gives each rank a terminal even when its own output goes to a file.
  std::error_code ignored;
  const std::string launcher =
      std::filesystem::read_symlink(pseudodiff::joined("/proc/", getppid(), "/fd/1"), ignored);
  return launcher.rfind("/dev/pts/", 0) == 0 || launcher.rfind("/dev/tty", 0) == 0;
}

}  // namespace helmholtz
