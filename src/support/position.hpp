// A point or a vector in space.
#pragma once

#include <array>
#include <cmath>

namespace pseudodiff {

using Position = std::array<double, 3>;

inline double dotProduct(const Position& a, const Position& b) {
  return a[0] * b[0] + a[1] * b[1] + a[2] * b[2];
}

inline double lengthOf(const Position& a) { return std::sqrt(dotProduct(a, a)); }

}  // namespace pseudodiff
