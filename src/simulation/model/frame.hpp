// The user's coordinates, and the model's. The model's axes are at right angles and follow its array, and the
// simulation works along them. Positions come in and go out in the user's.
#pragma once

#include <array>
#include <vector>

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

// Both share their zero, so positions and directions turn alike.
class Frame {
 public:
  using Columns = std::array<Position, 3>;
  static constexpr Columns identity{{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}};

  Frame() = default;
  // The frame in which each of `inModel` is that of `forUser`. Both must span space.
  Frame(const Columns& inModel, const Columns& forUser);

  Position toUser(const Position& inModel) const;
  Position toModel(const Position& forUser) const;

  // The user's coordinate that follows an axis of the model most closely, and whether that falls along it.
  int coordinateOf(int axis) const { return coordinates_[axis]; }
  bool reverses(int axis) const { return toUser_[axis][coordinates_[axis]] < 0; }
  char nameOf(int axis) const { return "xyz"[coordinates_[axis]]; }

  bool isIdentity() const { return toUser_ == identity; }
  // Whether each axis runs along one coordinate.
  bool isAligned() const;
  // Whether it keeps lengths and angles. It may mirror.
  bool isRigid() const;

 private:
  Columns toUser_ = identity, toModel_ = identity;
  std::array<int, 3> coordinates_{0, 1, 2};
};

}  // namespace helmholtz
