// Positions as vectors.
#pragma once

#include <cmath>

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

using pseudodiff::dotProduct;
using pseudodiff::lengthOf;

inline Position moved(const Position& from, double distance, const Position& direction) {
  return {from[0] + distance * direction[0], from[1] + distance * direction[1],
          from[2] + distance * direction[2]};
}

inline Position displacement(const Position& from, const Position& to) { return moved(to, -1, from); }

inline Position unitVector(const Position& a) { return moved({}, 1 / lengthOf(a), a); }

inline Position crossProduct(const Position& a, const Position& b) {
  return {a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]};
}

// What is left of `a` without its part along a unit vector.
inline Position partAcross(const Position& a, const Position& unit) {
  return moved(a, -dotProduct(a, unit), unit);
}

inline int nearestAxis(const Position& a) {
  const int xOrY = std::abs(a[1]) > std::abs(a[0]) ? 1 : 0;
  return std::abs(a[2]) > std::abs(a[xOrY]) ? 2 : xOrY;
}

inline Position meanOf(const std::vector<Position>& positions) {
  Position mean{};
  for (const Position& position : positions) mean = moved(mean, 1.0 / sizeOf(positions), position);
  return mean;
}

}  // namespace helmholtz
