#include "simulation/model/frame.hpp"

#include "formats/file_frame.hpp"
#include "simulation/sources/geometry.hpp"

namespace helmholtz {

namespace {

Position combination(const Frame::Columns& columns, const Position& weights) {
  Position sum{};
  for (int i = 0; i < 3; ++i) sum = moved(sum, weights[i], columns[i]);
  return sum;
}

// The map that takes each of `from` to that of `to`, by Cramer's rule.
Frame::Columns mapBetween(const Frame::Columns& from, const Frame::Columns& to) {
  const double volume = dotProduct(from[0], crossProduct(from[1], from[2]));
  Frame::Columns map{};
  for (int i = 0; i < 3; ++i) {
    const Position dual = crossProduct(from[(i + 1) % 3], from[(i + 2) % 3]);
    for (int axis = 0; axis < 3; ++axis) map[axis] = moved(map[axis], dual[axis] / volume, to[i]);
  }
  // Axes that only swap or flip must not round the positions.
  for (Position& column : map)
    for (double& entry : column)
      if (std::abs(entry - std::round(entry)) < 1e-12) entry = std::round(entry);
  return map;
}

}  // namespace

Frame::Frame(const Columns& inModel, const Columns& forUser)
    : toUser_(mapBetween(inModel, forUser)), toModel_(mapBetween(forUser, inModel)) {
  FileFrame axes;
  for (const Position& column : toUser_) axes.addAxis(column);
  std::copy_n(axes.nearestCoordinates().begin(), 3, coordinates_.begin());
}

Position Frame::toUser(const Position& inModel) const { return combination(toUser_, inModel); }

Position Frame::toModel(const Position& forUser) const { return combination(toModel_, forUser); }

bool Frame::isAligned() const {
  return std::all_of(toUser_.begin(), toUser_.end(),
                     [](const Position& column) { return std::count(column.begin(), column.end(), 0) == 2; });
}

bool Frame::isRigid() const {
  // Headers round their directions, and small shears are passed over.
  constexpr double slack = 5e-3;
  for (int a = 0; a < 3; ++a)
    for (int b = 0; b <= a; ++b)
      if (std::abs(dotProduct(toUser_[a], toUser_[b]) - identity[a][b]) > slack) return false;
  return true;
}

}  // namespace helmholtz
