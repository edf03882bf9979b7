// Picks where the grid of a PC's matrix comes from.
#pragma once

#include <petscpc.h>

#include "medium/assembled_matrix.hpp"
#include "medium/matrix/host_grid.hpp"

namespace pseudodiff {

struct KnownGrid {
  HostGrid grid;
  const char* origin;
};

// Those of the PC and of its matrices, which may be null.
std::array<DM, 3> dmsOf(PC pc);

// Both are collective. The grid of a DMDA or of the given sizes. `matrix` has two rows per point if `paired`.
std::optional<KnownGrid> knownGrid(PC pc, Mat matrix, bool paired);
// Refuses a matrix whose pattern fits no grid.
KnownGrid gridFromPattern(PC pc, const AssembledMatrix& matrix);

}  // namespace pseudodiff
