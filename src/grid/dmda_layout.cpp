#include "grid/dmda_layout.hpp"

#include <algorithm>

#include "support/handles.hpp"

namespace pseudodiff {

DmdaLayout::DmdaLayout(DM da) {
  PetscBool isDMDA = PETSC_FALSE;
  if (da != nullptr) check(PetscObjectTypeCompare(asObject(da), DMDA, &isDMDA));
  require(isDMDA, PETSC_ERR_ARG_WRONG, "The grid must be a DMDA. Make one with DMDACreate2d or the like.");
  PetscInt dimension = 0, unknowns = 0, size[3], parts[3], corner[3], extent[3];
  check(DMDAGetInfo(da, &dimension, &size[0], &size[1], &size[2], &parts[0], &parts[1], &parts[2], &unknowns,
                    nullptr, nullptr, nullptr, nullptr, nullptr));
  require(unknowns == 1, PETSC_ERR_ARG_WRONG, "The DMDA has ", unknowns,
          " unknowns per point, and pseudodiff serves one. Use a DMDA for each, as PCFIELDSPLIT does.");
  const PetscInt* counts[3];
  check(DMDAGetOwnershipRanges(da, &counts[0], &counts[1], &counts[2]));
  require(counts[0] != nullptr, PETSC_ERR_ARG_WRONGSTATE, "The DMDA is not set up. Call DMSetUp first.");
  check(DMDAGetCorners(da, &corner[0], &corner[1], &corner[2], &extent[0], &extent[1], &extent[2]));

  dimension_ = static_cast<int>(dimension);
  for (int axis = 0; axis < dimension_; ++axis) {
    const int to = shapeAxis(dimension_, axis);
    shape_[to] = size[axis];
    corner_[to] = corner[axis];
    extent_[to] = extent[axis];
    starts_[to] = {0};
    for (PetscInt part = 0; part < parts[axis]; ++part)
      starts_[to].push_back(starts_[to].back() + counts[axis][part]);
  }
}

DmdaLayout::DmdaLayout(const Slabs& slabs, int dimension)
    : dimension_(dimension),
      shape_(slabs.shape()),
      corner_{0, 0, slabs.firstPlane()},
      extent_{shape_[0], shape_[1], slabs.planes()},
      starts_{{{0, shape_[0]}, {0, shape_[1]}, slabs.starts()}} {}

std::vector<Index> DmdaLayout::naturalIndices() const {
  std::vector<Index> natural;
  natural.reserve(extent_[0] * extent_[1] * extent_[2]);
  for (Index z = corner_[2]; z < corner_[2] + extent_[2]; ++z)
    for (Index y = corner_[1]; y < corner_[1] + extent_[1]; ++y)
      for (Index x = corner_[0]; x < corner_[0] + extent_[0]; ++x)
        natural.push_back(x + shape_[0] * (y + shape_[1] * z));
  return natural;
}

Index DmdaLayout::globalIndex(const Shape& point) const {
  Shape corner{}, extent{};
  for (int axis = 0; axis < 3; ++axis) {
    const auto next = std::upper_bound(starts_[axis].begin(), starts_[axis].end(), point[axis]);
    corner[axis] = *(next - 1);
    extent[axis] = *next - corner[axis];
  }
  const Index before =
      corner[2] * shape_[0] * shape_[1] + extent[2] * (corner[1] * shape_[0] + extent[1] * corner[0]);
  return before + point[0] - corner[0] +
         extent[0] * (point[1] - corner[1] + extent[1] * (point[2] - corner[2]));
}

}  // namespace pseudodiff
