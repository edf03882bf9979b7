// Solves for the unknowns in a host's PML. Its stretch makes the equation so anisotropic that Jacobi's steps
// miss errors which are too short for the grid.
#pragma once

#include "medium/block_factors.hpp"
#include "medium/mesh/row_moments.hpp"

namespace pseudodiff {

// Each rank factors its own part: fully in 2D, where the layer is a thin strip, and incompletely in 3D.
class LayerSolver {
 public:
  LayerSolver(const AssembledMatrix& matrix, const MeshRows& mesh, int dimension, const std::string& prefix);

  // Adds the layer's solution for `residual` to `field`.
  void correct(Vec residual, Vec field, bool transposed);

 private:
  std::vector<PetscInt> rows_;           // among this rank's
  std::optional<BlockFactors> factors_;  // none if they are of no use
  std::vector<PetscScalar> values_;
};

}  // namespace pseudodiff
