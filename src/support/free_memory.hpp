// The memory that a communicator's ranks could still take.
#pragma once

#include <sys/resource.h>
#include <unistd.h>

#include "support/numbers.hpp"
#include "support/split_comm.hpp"
#include "support/system_figures.hpp"

namespace pseudodiff {

inline std::optional<double> bytesInStatus(const char* path, const std::string& key) {
  const std::optional<double> kibibytes = systemFigure(path, key);
  return kibibytes ? std::optional(*kibibytes * 1024) : std::nullopt;
}

// What ulimit leaves to this process.
inline double bytesUnderLimits() {
  double room = HUGE_VAL;
  for (const auto& [resource, used] : {std::pair{RLIMIT_AS, "VmSize:"}, std::pair{RLIMIT_DATA, "VmData:"}})
    if (rlimit limit{}; getrlimit(resource, &limit) == 0 && limit.rlim_cur != RLIM_INFINITY)
      room = std::min(
          room, static_cast<double>(limit.rlim_cur) - bytesInStatus("/proc/self/status", used).value_or(0));
  return room;
}

// Collective. The sum over ranks that take even shares, before the fullest machine runs out.
inline double freeBytes(MPI_Comm comm) {
  const SplitComm machine = SplitComm::ofMachine(comm);
  const double whole =
      static_cast<double>(sysconf(_SC_PHYS_PAGES)) * static_cast<double>(sysconf(_SC_PAGESIZE));
  const double used = reduced(machine, MPI_SUM, bytesInStatus("/proc/self/status", "VmRSS:").value_or(0));
  const double free =
      std::min(bytesInStatus("/proc/meminfo", "MemAvailable:").value_or(whole), controlGroupBytes() - used);
  const double own = std::min(free / reduced(machine, MPI_SUM, 1), bytesUnderLimits());
  return std::max(reduced(comm, MPI_MIN, own), 0.0) * reduced(comm, MPI_SUM, 1);
}

}  // namespace pseudodiff
