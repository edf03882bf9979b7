#include "tuning/costs.hpp"

#include <algorithm>
#include <cmath>

namespace pseudodiff {

namespace {

// Fitted to the generated problems of the tests, on one core of a Zen 5. Only their ratios matter.
constexpr double secondsPerPoint = 65e-9, secondsPerTransformedPoint = 3.3e-9;
constexpr double secondsPerEntryOnGrid = 8e-9, secondsPerEntryOnMesh = 30e-9;
// MUMPS orders, allocates and copies, and then eliminates.
constexpr double secondsPerRow = 3e-6, secondsPerMatrixEntry = 0.25e-6, secondsPerFactorEntry = 20e-9;
constexpr double secondsPerOperation = complexPetsc ? 0.2e-9 : 0.05e-9;
constexpr double substitutingPerRow = 0.35e-6, substitutingPerEntry = 2.5e-9;
// Beside the factors it holds the fronts, and the matrix three times.
constexpr double bytesPerFactorEntry = 1.8 * sizeof(PetscScalar), bytesPerMatrixEntry = 64;
// Its orderings find no cuts as good as a grid's planes.
constexpr double excessOfEntries = 1.2, excessOfOperations = 1.3;

}  // namespace

// All boxes of one level are taken as alike, with the mean number of faces that earlier cuts have made.
FactorSize factorSizeOnGrid(const Shape& shape, const std::array<bool, 3>& wraps, Index reach) {
  std::array<double, 3> sides{}, parts{1, 1, 1};
  std::copy(shape.begin(), shape.end(), sides.begin());
  FactorSize size{sides[0] * sides[1] * sides[2]};
  for (bool isLeaf = false; !isLeaf;) {
    const auto cut = std::max_element(sides.begin(), sides.end()) - sides.begin();
    const double volume = sides[0] * sides[1] * sides[2], boxes = parts[0] * parts[1] * parts[2];
    const double width =
        std::min(static_cast<double>(wraps[cut] && parts[cut] == 1 ? 2 * reach : reach), sides[cut]);
    const double separator = volume * width / sides[cut];
    double rim = 0;
    for (int axis = 0; axis < 3; ++axis)
      if (parts[axis] > 1)
        rim += (wraps[axis] ? 2 : 2 - 2 / parts[axis]) * static_cast<double>(reach) * volume / sides[axis];
    size.entries += excessOfEntries * boxes * separator * (separator / 2 + rim);
    size.operations +=
        excessOfOperations * boxes * separator * (separator * (separator / 3 + rim) + rim * rim);
    isLeaf = width == sides[cut];
    sides[cut] = (sides[cut] - width) / 2;
    parts[cut] *= 2;
  }
  return size;
}

DirectCost costOfFactors(const FactorSize& size, double matrixEntries) {
  return {secondsPerRow * size.rows + secondsPerMatrixEntry * matrixEntries +
              secondsPerFactorEntry * size.entries + secondsPerOperation * size.operations,
          substitutingPerRow * size.rows + substitutingPerEntry * size.entries,
          bytesPerFactorEntry * size.entries + bytesPerMatrixEntry * matrixEntries};
}

double secondsOfIteration(double points, double transforms, double matrixEntries, bool isMesh) {
  return points * (secondsPerPoint + secondsPerTransformedPoint * transforms) +
         (isMesh ? secondsPerEntryOnMesh : secondsPerEntryOnGrid) * matrixEntries;
}

}  // namespace pseudodiff
