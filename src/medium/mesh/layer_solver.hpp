// Solves for the unknowns in a host's PML. Its stretch makes the equation so anisotropic that Jacobi's steps
// miss errors which are too short for the grid.
#pragma once

#include "medium/mesh/row_moments.hpp"

namespace pseudodiff {

// Each rank factors its own part: fully in 2D, where the layer is a thin strip, and incompletely in 3D.
class LayerSolver {
 public:
  LayerSolver(const AssembledMatrix& matrix, const MeshRows& mesh, int dimension);

  // Adds the layer's solution for `residual` to `field`.
  void correct(Vec residual, Vec field, bool transposed);

 private:
  bool reducesNoise(Mat block);

  std::vector<PetscInt> rows_;  // among this rank's; none if the factors are of no use
  OwnedPC factors_;
  OwnedVec in_, out_;
};

}  // namespace pseudodiff
