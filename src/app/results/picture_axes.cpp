#include "app/results/picture_axes.hpp"

namespace helmholtz {

namespace {

template <class Value>
std::vector<Value> rearranged(const std::vector<Value>& values, Index columns, std::array<bool, 2> flips,
                              bool swaps) {
  std::vector<Value> result(values.size());
  const Index rows = sizeOf(values) / columns;
  for (Index at = 0; at < sizeOf(values); ++at) {
    const Index row = flips[0] ? rows - 1 - at / columns : at / columns;
    const Index column = flips[1] ? columns - 1 - at % columns : at % columns;
    result[swaps ? column * rows + row : row * columns + column] = values[at];
  }
  return result;
}

}  // namespace

Position inPicture(const ModelGrid& grid, const Position& position) {
  if (grid.frame.isIdentity()) return position;
  Position centre{};
  for (int axis = 0; axis < 3; ++axis) centre[axis] = grid.origin[axis] + grid.extent(axis) / 2;
  Position shown = grid.frame.toUser(centre);
  for (int axis = 0; axis < 3; ++axis)
    shown[grid.frame.coordinateOf(axis)] +=
        (grid.frame.reverses(axis) ? -1 : 1) * (position[axis] - centre[axis]);
  return shown;
}

std::vector<int> axesShowing(const ModelGrid& grid, const std::vector<int>& coordinates) {
  std::vector<int> axes;
  for (int axis = 0; axis < grid.dimensions; ++axis)
    if (std::count(coordinates.begin(), coordinates.end(), grid.frame.coordinateOf(axis)) > 0)
      axes.push_back(axis);
  return axes;
}

Section facingUser(Section section, const ModelGrid& grid, const std::vector<int>& axes) {
  const Frame& frame = grid.frame;
  if (frame.isIdentity()) return section;
  std::array<bool, 2> flips{};
  for (std::size_t i = 0; i < axes.size(); ++i) {
    PictureAxis& shown = section.axes[i];
    flips[i] = frame.reverses(axes[i]);
    Position start = grid.origin;
    start[axes[i]] = shown.origin + (flips[i] ? (shown.size - 1) * shown.spacing : 0);
    shown.origin = inPicture(grid, start)[frame.coordinateOf(axes[i])];
    shown.name = frame.nameOf(axes[i]) + std::string(frame.isAligned() ? "" : "′");
  }
  const Index columns = axes.size() == 2 ? section.axes[1].size : 1;
  const bool swaps = frame.coordinateOf(axes.front()) > frame.coordinateOf(axes.back());
  section.field = rearranged(section.field, columns, flips, swaps);
  section.medium = rearranged(section.medium, columns, flips, swaps);
  if (swaps) std::swap(section.axes[0], section.axes[1]);
  return section;
}

}  // namespace helmholtz
