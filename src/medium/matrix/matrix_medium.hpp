// The Medium of a matrix that another program has assembled.
#pragma once

#include <string>

#include "medium/matrix/rows.hpp"
#include "medium/medium.hpp"

namespace pseudodiff {

struct MatrixReading {
  Medium medium;
  std::vector<std::string> description;  // what was found, a line each
  bool dependsOnSymmetry = false;        // whether `needsSymmetry` made a difference
  bool isSymmetric = false;
  bool hasWavesOnElements = false;  // of higher order, whose rows are not one stencil
  double wavelengths = 0;           // of the mean k^2, along the grid's longest side
  std::vector<double> lineShifts;   // see lineShiftsOf
};

// Collective. Throws, on all ranks, if the matrix is no wave or Poisson equation on this grid.
// With `needsSymmetry`, a symmetric definite matrix gets a symmetric preconditioner even if that is weaker.
MatrixReading readMatrix(const AssembledMatrix& matrix, const HostGrid& grid, bool needsSymmetry);

}  // namespace pseudodiff
