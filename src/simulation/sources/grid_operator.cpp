#include "simulation/sources/grid_operator.hpp"

#include <pseudodiff/helmholtz.h>

namespace helmholtz {

pseudodiff::OwnedMat operatorOn(DM da, const SourceGrid& grid, int order) {
  using pseudodiff::check;
  pseudodiff::OwnedMat matrix;
  check(MatCreateHelmholtz(da, matrix.out()));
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
