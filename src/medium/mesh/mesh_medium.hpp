// The Medium of a finite-element matrix, on a grid that is laid over its mesh.
#pragma once

#include "medium/mesh/row_points.hpp"
#include "medium/reading.hpp"

namespace pseudodiff {

// Collective. Throws, on all ranks, if the matrix is no scalar wave or Poisson equation on these positions.
// Its inner solvers read options that start with `prefix`.
Reading readMesh(const AssembledMatrix& matrix, const RowPoints& points, const std::string& prefix);

}  // namespace pseudodiff
