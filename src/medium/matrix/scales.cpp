#include "medium/matrix/scales.hpp"

#include <algorithm>

#include "medium/matrix/extension.hpp"

namespace pseudodiff {

namespace {

constexpr double roundingOfContrast = 1e-12;
// A coefficient jumps if this many of its steepest steps would span its whole contrast.
constexpr int stepsOfAJump = 4;

// The row scale that makes k^2 - S itself symmetric: a PML's stretches, and a half on a mirror.
std::vector<Complex> cellSizes(const MediumAxis& axis, Index points) {
  std::vector<Complex> sizes = axis.stretch;
  sizes.resize(points, 1);
  if (axis.low == End::neumann && !axis.cellCentred) sizes[axis.first] /= 2;
  if (axis.high == End::neumann && !axis.cellCentred) sizes[axis.first + axis.count - 1] /= 2;
  return sizes;
}

}  // namespace

// div(b grad) is close to sqrt(b) Laplacian sqrt(b) where b is smooth. At a jump that form's error grows as
// the grid is refined, while that of a constant b stays below the contrast. Scaling the rows alone beats
// both.
bool shareScales(Medium& medium, const RowTraits& traits, bool waves, bool needsSymmetry) {
  const Slabs& slabs = medium.slabs();
  const Shape& shape = slabs.shape();
  const std::array<std::vector<Complex>, 3> sizes{cellSizes(medium.axes[0], shape[0]),
                                                  cellSizes(medium.axes[1], shape[1]),
                                                  cellSizes(medium.axes[2], shape[2])};
  std::vector<Complex> coefficient(slabs.localSize());
  slabs.forEachPoint([&](Index local, const Shape& point) {
    const Complex cell = sizes[0][point[0]] * sizes[1][point[1]] * sizes[2][point[2]];
    coefficient[local] = medium.rowScale[local] / cell;
  });
  // A compact stencil's mass hides the true stretch, and so the size of a cell in a PML.
  if (waves) extendFrom(outsidePml(medium), slabs, coefficient);
  double least = HUGE_VAL, most = 0;
  Mean mean;
  medium.forEachUnknown([&](Index local) {
    least = std::min(least, std::norm(coefficient[local]));
    most = std::max(most, std::norm(coefficient[local]));
    mean.add(coefficient[local]);
  });
  const double contrast =
      std::sqrt(reduced(slabs.comm(), MPI_MAX, most) / reduced(slabs.comm(), MPI_MIN, least));
  if (contrast < 1 + roundingOfContrast) return false;

  if (!waves && std::pow(traits.steepestStep, stepsOfAJump) > contrast) {
    if (!needsSymmetry) return true;
    sumOverRanks(slabs.comm(), &mean);
    medium.forEachUnknown([&](Index local) {
      const Complex relative = coefficient[local] / mean.value();
      medium.rowScale[local] /= relative;
      medium.wavenumberSquared[local] *= relative;
    });
    return true;
  }
  medium.densityContrast = contrast;
  medium.columnScale.assign(slabs.localSize(), 1);
  medium.forEachUnknown([&](Index local) {
    medium.columnScale[local] = std::sqrt(std::abs(coefficient[local]));
    medium.rowScale[local] /= medium.columnScale[local];
  });
  return false;
}

}  // namespace pseudodiff
