// Picks where a PC's medium and grid come from.
#pragma once

#include <petscpc.h>

#include <memory>
#include <string>

#include "medium/host_map.hpp"

namespace pseudodiff {

struct FoundMedium {
  Medium medium;
  std::unique_ptr<HostMap> map;
  std::vector<std::string> description;  // for the view, a line each
  bool dependsOnSymmetry = false;        // see MatrixReading
};

// Collective. The first of: the setters, our own operator, the entries of the preconditioning matrix.
FoundMedium findMedium(PC pc);

}  // namespace pseudodiff
