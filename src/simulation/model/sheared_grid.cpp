#include "simulation/model/sheared_grid.hpp"

#include "formats/input_error.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

// Of a sample, so that rounding does not move a box's end past it.
constexpr double indexSlack = 1e-6;

template <class Map>
std::array<Position, 2> boundsOfMapped(const std::vector<Position>& points, const Map& map) {
  std::array bounds{map(points[0]), map(points[0])};
  for (const Position& point : points) {
    const Position mapped = map(point);
    for (int i = 0; i < 3; ++i) {
      bounds[0][i] = std::min(bounds[0][i], mapped[i]);
      bounds[1][i] = std::max(bounds[1][i], mapped[i]);
    }
  }
  return bounds;
}

std::vector<Position> cornerIndices(const ModelGrid& grid) {
  return cornersOf({}, {grid.size[0] - 1.0, grid.size[1] - 1.0, grid.size[2] - 1.0});
}

}  // namespace

std::vector<Position> cornersOf(const Position& low, const Position& high) {
  std::vector<Position> corners(8, low);
  for (int corner = 0; corner < 8; ++corner)
    for (int i = 0; i < 3; ++i)
      if ((corner >> i & 1) != 0) corners[corner][i] = high[i];
  return corners;
}

Position ShearedGrid::stepOf(int axis) const {
  Position step = slides[axis];
  step[axis] = grid.spacing[axis];
  return step;
}

Position ShearedGrid::positionAt(const Position& indices) const {
  Position position = grid.origin;
  for (int axis = 0; axis < 3; ++axis) position = moved(position, indices[axis], stepOf(axis));
  return position;
}

Position ShearedGrid::indicesAt(const Position& position) const {
  Position rest = displacement(grid.origin, position), indices{};
  for (int axis = 0; axis < 3; ++axis) {
    indices[axis] = rest[axis] / grid.spacing[axis];
    rest = moved(rest, -indices[axis], slides[axis]);
  }
  return indices;
}

std::array<Position, 2> ShearedGrid::boundsForUser() const {
  return boundsOfMapped(cornerIndices(grid),
                        [&](const Position& indices) { return grid.frame.toUser(positionAt(indices)); });
}

std::array<Range, 3> ShearedGrid::samplesWithin(const std::vector<double>& ends,
                                                const std::string& option) const {
  if (ends.size() % 2 != 0 || sizeOf(ends) > 2 * grid.dimensions)
    refuse(option, " has ", ends.size(), " values. Give a low and a high end for each axis, from x on.");
  const auto refuseAlong = [&](char name) {
    refuse(option, " holds no sample along ", name, ". Give its low end first, and check the units.");
  };
  const double slack = indexSlack * grid.spacing[0];
  auto [low, high] = boundsForUser();
  for (Index i = 0; 2 * i < sizeOf(ends); ++i) {
    low[i] = std::max(low[i], ends[2 * i]);
    high[i] = std::min(high[i], ends[2 * i + 1]);
    if (low[i] > high[i] + slack) refuseAlong("xyz"[i]);
  }
  const auto [first, last] = boundsOfMapped(
      cornersOf(low, high), [&](const Position& at) { return indicesAt(grid.frame.toModel(at)); });
  std::array<Range, 3> box;
  for (int axis = 0; axis < 3; ++axis) {
    box[axis] = {std::max<Index>(std::llround(std::ceil(first[axis] - indexSlack)), 0),
                 std::min<Index>(std::llround(std::floor(last[axis] + indexSlack)) + 1, grid.size[axis])};
    if (box[axis].count() <= 0) refuseAlong(grid.frame.nameOf(axis));
  }
  return box;
}

ModelGrid ShearedGrid::upright() const {
  const ShearedGrid unsheared{grid};
  const auto [first, last] = boundsOfMapped(
      cornerIndices(grid), [&](const Position& indices) { return unsheared.indicesAt(positionAt(indices)); });
  ModelGrid whole = grid;
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    const Index start = std::llround(std::floor(first[axis] + indexSlack));
    whole.origin[axis] = grid.coordinate(axis, start);
    whole.size[axis] = std::llround(std::ceil(last[axis] - indexSlack)) - start + 1;
  }
  return whole;
}

}  // namespace helmholtz
