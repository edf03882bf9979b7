// What is found in a host's operator.
#pragma once

#include <memory>
#include <optional>
#include <string>

#include "medium/host_map.hpp"

namespace pseudodiff {

struct Reading {
  std::optional<Medium> medium;  // none where the map needs no grid
  std::unique_ptr<HostMap> map;
  std::vector<std::string> description;  // for the view, a line each
  bool dependsOnSymmetry = false;        // see MatrixReading
};

}  // namespace pseudodiff
