// What Linux says about memory.
#pragma once

#include <algorithm>
#include <cmath>
#include <filesystem>
#include <fstream>
#include <optional>
#include <string>

namespace helmholtz {

// The number after `key` in one of Linux's status files.
inline std::optional<double> systemFigure(const std::filesystem::path& path, const std::string& key = "") {
  std::ifstream file(path);
  for (std::string word; !key.empty() && file >> word && word != key;) continue;
  double value = 0;
  return file >> value ? std::optional(value) : std::nullopt;
}

// The least limit of this process's control group and of those above it. A batch system sets it far down the
// tree.
inline double controlGroupBytes(const std::filesystem::path& root = "/") {
  double least = HUGE_VAL;
  std::ifstream groups(root / "proc/self/cgroup");
  for (std::string number, controllers, group; std::getline(groups, number, ':') &&
                                               std::getline(groups, controllers, ':') &&
                                               std::getline(groups, group);) {
    const bool version2 = controllers.empty();
    if (!version2 && controllers != "memory") continue;
    std::filesystem::path folder = root / "sys/fs/cgroup" / controllers;
    for (const std::filesystem::path& part : std::filesystem::path(group)) {
      folder /= part.relative_path();
      const auto limit = systemFigure(folder / (version2 ? "memory.max" : "memory.limit_in_bytes"));
      least = std::min(least, limit.value_or(HUGE_VAL));
    }
  }
  return least;
}

}  // namespace helmholtz
