// PETSc's smoothers, for the errors on a mesh that the auxiliary grid cannot hold.
#pragma once

#include "medium/mesh/row_moments.hpp"

namespace pseudodiff {

// Both are collective, and read options under `prefix`.
// A few Jacobi steps, with Chebyshev's weights.
OwnedKSP jacobiSmoother(const AssembledMatrix& matrix, const std::string& prefix);
// One cycle of algebraic multigrid, on the matrix made definite so that it leaves waves below `cutoff` alone.
OwnedKSP multigridSmoother(const AssembledMatrix& matrix, const MeshRows& mesh, double cutoff,
                           const std::string& prefix);

}  // namespace pseudodiff
