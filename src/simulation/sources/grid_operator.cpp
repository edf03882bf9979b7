#include "simulation/sources/grid_operator.hpp"

#include <pseudodiff/helmholtz.h>

namespace helmholtz {

pseudodiff::OwnedMat operatorOn(const SourceGrid& grid, int order) {
  using pseudodiff::check;
  pseudodiff::OwnedMat matrix;
  std::array<PetscInt, 3> sizes{};
  for (int a = 0; a < grid.dimensions; ++a)
    sizes[a] = static_cast<PetscInt>(grid.axes[grid.dimensions - 1 - a].size);
  check(MatHelmholtzCreateOnSlabs(grid.comm, grid.dimensions, sizes.data(), matrix.out()));
  std::array<PetscReal, 3> spacing{};
  for (int a = 0; a < grid.dimensions; ++a) {
    const SourceAxis& axis = grid.axes[grid.dimensions - 1 - a];
    spacing[a] = axis.spacing;
    for (const PseudodiffSide side : {PSEUDODIFF_LOW, PSEUDODIFF_HIGH}) {
      check(MatHelmholtzSetBoundary(matrix, a, side, axis.faces[side],
                                    static_cast<PetscInt>(axis.layerPoints[side])));
      check(MatHelmholtzSetLeastStretch(matrix, a, side, axis.leastStretch[side]));
    }
  }
  check(MatHelmholtzSetSpacing(matrix, spacing.data()));
  check(MatHelmholtzSetOrder(matrix, order));
  check(MatHelmholtzSetLargestWavenumber(matrix, grid.largestWavenumber));
  return matrix;
}

}  // namespace helmholtz
