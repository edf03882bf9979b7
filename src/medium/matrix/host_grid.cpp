#include "medium/matrix/host_grid.hpp"

#include <algorithm>

#include "grid/dmda_layout.hpp"

namespace pseudodiff {

HostGrid::HostGrid(DM da) {
  const DmdaLayout layout(da);
  std::vector<std::vector<Index>> hostStarts(layout.dimension());
  for (int axis = 0; axis < layout.dimension(); ++axis)
    hostStarts[axis] = layout.starts(shapeAxis(layout.dimension(), axis));
  placeAxes(hostStarts);
  MPI_Comm comm = PetscObjectComm(asObject(da));
  if (starts_[0].size() == 2 && starts_[1].size() == 2)
    map_ = std::make_shared<SlabMap>(Slabs(comm, shape_, starts_[2]));
  else
    map_ = std::make_shared<SlabMap>(comm, shape_, layout.naturalIndices());
}

HostGrid::HostGrid(MPI_Comm comm, const std::vector<Index>& sizes, Index localSize) {
  placeWholeAxes(sizes);
  map_ = SlabMap::forNaturalOrder(comm, shape_, localSize);
}

HostGrid::HostGrid(MPI_Comm comm, const std::vector<Index>& sizes, const std::vector<Index>& natural,
                   std::function<Shape(Index)> pointOf)
    : pointOf_(std::move(pointOf)) {
  placeWholeAxes(sizes);
  map_ = std::make_shared<SlabMap>(comm, shape_, natural);
}

void HostGrid::placeWholeAxes(const std::vector<Index>& sizes) {
  std::vector<std::vector<Index>> hostStarts(sizes.size());
  for (Index axis = 0; axis < sizeOf(sizes); ++axis) hostStarts[axis] = {0, sizes[axis]};
  placeAxes(hostStarts);
}

void HostGrid::placeAxes(const std::vector<std::vector<Index>>& hostStarts) {
  const auto isKept = [](const std::vector<Index>& starts) { return starts.back() > 1; };
  const auto kept = static_cast<int>(std::count_if(hostStarts.begin(), hostStarts.end(), isKept));
  int next = 0;
  for (const std::vector<Index>& starts : hostStarts) {
    places_.push_back(isKept(starts) ? shapeAxis(kept, next++) : -1);
    if (places_.back() < 0) continue;
    starts_[places_.back()] = starts;
    shape_[places_.back()] = starts.back();
  }
}

HostGrid::Cursor HostGrid::search(Index global) const {
  if (pointOf_) return {global, global + 1, pointOf_(global)};
  Shape corner{}, extent = shape_;
  Index rest = global;
  for (int axis = 2; axis >= 0; --axis) {
    if (starts_[axis].size() == 2) continue;
    const Index perPlane = extent[(axis + 1) % 3] * extent[(axis + 2) % 3];
    const auto next = std::upper_bound(starts_[axis].begin(), starts_[axis].end(), rest / perPlane);
    corner[axis] = *(next - 1);
    extent[axis] = *next - corner[axis];
    rest -= corner[axis] * perPlane;
  }
  const Index x = rest % extent[0], line = rest / extent[0];
  return {global,
          global - x + extent[0],
          {corner[0] + x, corner[1] + line % extent[1], corner[2] + line / extent[1]}};
}

}  // namespace pseudodiff
