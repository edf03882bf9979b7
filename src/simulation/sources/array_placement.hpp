// Moves an array as a whole, from the coordinates of its maker's table to its place in the model.
#pragma once

#include <optional>

#include "simulation/sources/source.hpp"

namespace helmholtz {

struct ArrayPlacement {
  std::optional<Position> origin;     // where the table's zero goes
  std::optional<Position> focus;      // or where the focus of its elements goes
  std::optional<Position> direction;  // of its axis
  std::optional<Position> side;       // of the table's first axis across the beam

  bool moves() const { return origin || focus || direction || side; }
};

// The mean way that the elements face. Within 15 degrees of an axis of the table it is that axis, since an
// irregular array is not balanced exactly. Points face along the table's last axis.
Position axisOfArray(const std::vector<Source>& elements, int dimensions);

// The table's first axis that is not the one nearest to `axis`, made square to `axis`.
Position sideOfArray(const Position& axis);

// Turns and shifts all elements alike. `focus` is theirs, in the table's coordinates, if they share one.
void placeArray(std::vector<Source>& elements, const std::optional<Position>& focus,
                const ArrayPlacement& placement, int dimensions);

}  // namespace helmholtz
