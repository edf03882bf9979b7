// What Linux says about memory and cores.
#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

namespace pseudodiff {

// The number after `key` in one of Linux's status files.
inline std::optional<double> systemFigure(const std::filesystem::path& path, const std::string& key = "") {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) continue;
  double value = 0;
  return file >> value ? std::optional(value) : std::nullopt;
}

// The least limitIn(folder, whether it is of version 2) of this process's control group and of those above
// it. A batch system sets it far down the tree.
template <class LimitIn>
double controlGroupLimit(const std::filesystem::path& root, const std::string& controller,
                         LimitIn&& limitIn) {
  double least = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    const bool version2 = controllers.empty();
    if (!version2 && ("," + controllers + ",").find("," + controller + ",") == std::string::npos) continue;
    std::filesystem::path folder = root / "sys/fs/cgroup" / controllers;
    for (const std::filesystem::path& part : std::filesystem::path(group)) {
      folder /= part.relative_path();
      least = std::min(least, limitIn(folder, version2));
    }
  }
  return least;
}

inline double controlGroupBytes(const std::filesystem::path& root = "/") {
  return controlGroupLimit(root, "memory", [](const std::filesystem::path& folder, bool version2) {
    return systemFigure(folder / (version2 ? "memory.max" : "memory.limit_in_bytes")).value_or(HUGE_VAL);
  });
}

// A container may see all of a machine's cores, and get the time of a few.
inline double controlGroupCores(const std::filesystem::path& root = "/") {
  return controlGroupLimit(root, "cpu", [](const std::filesystem::path& folder, bool version2) {
    double quota = 0, period = 0;
    std::ifstream(folder / (version2 ? "cpu.max" : "cpu.cfs_quota_us")) >> quota >> period;
    if (!version2) period = systemFigure(folder / "cpu.cfs_period_us").value_or(0);
    return quota > 0 && period > 0 ? quota / period : HUGE_VAL;
  });
}

}  // namespace pseudodiff
