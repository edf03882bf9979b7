// Copies a block of complex values with its rows and columns exchanged.
#pragma once

#include <array>

#include "support/packs.hpp"

namespace pseudodiff {

// The values of one half of `a` and of `b` in turn. A value is `words` lanes.
template <int words, int half, class Vector, int... lane>
PSEUDODIFF_INLINE Vector zipped(const Vector& a, const Vector& b, std::integer_sequence<int, lane...>) {
  constexpr int lanes = sizeof...(lane);
  return __builtin_shufflevector(
      a, b, (lane / words % 2 * lanes + half * lanes / 2 + lane / (2 * words) * words + lane % words)...);
}

// A square with one vector in each row. Zipping the two halves of the rows, log2(side) times, turns it.
template <int side, class Value>
PSEUDODIFF_INLINE void turnSquare(Value* to, Index toPitch, const Value* from, Index fromPitch) {
  constexpr int words = sizeof(Value) / sizeof(double);
  constexpr std::make_integer_sequence<int, side * words> lanes;
  using Row = VectorOf<double, side * words>;
  typename Row::Type rows[side], next[side];
#pragma GCC unroll 8
  for (int i = 0; i < side; ++i) rows[i] = Row::load(from + i * fromPitch);
  if constexpr (side > 1) {
#pragma GCC unroll 3
    for (int round = 0; round < __builtin_ctz(side); ++round) {
#pragma GCC unroll 4
      for (int i = 0; i < side / 2; ++i) {
        next[2 * i] = zipped<words, 0>(rows[i], rows[i + side / 2], lanes);
        next[2 * i + 1] = zipped<words, 1>(rows[i], rows[i + side / 2], lanes);
      }
#pragma GCC unroll 8
      for (int i = 0; i < side; ++i) rows[i] = next[i];
    }
  }
#pragma GCC unroll 8
  for (int i = 0; i < side; ++i) std::memcpy(static_cast<void*>(to + i * toPitch), &rows[i], sizeof rows[i]);
}

// to[column toPitch + row] = from[row fromPitch + column]
template <class Value>
void turnedCopy(Value* to, Index toPitch, const Value* from, Index fromPitch, Index rows, Index columns) {
  onWidestVectors([=](auto bytes) PSEUDODIFF_BODY {
    constexpr int side = bytes / sizeof(Value);
    const auto square = [=](Index row, Index column) PSEUDODIFF_BODY {
      turnSquare<side>(to + column * toPitch + row, toPitch, from + row * fromPitch + column, fromPitch);
    };
    if (rows < side || columns < side) {
      for (Index row = 0; row < rows; ++row)
        for (Index column = 0; column < columns; ++column)
          to[column * toPitch + row] = from[row * fromPitch + column];
      return;
    }
    // The short side runs fastest, so that whole cache lines are used at once. The last squares overlap.
    const bool wide = columns > rows;
    const Index longer = wide ? columns : rows, shorter = wide ? rows : columns;
    for (Index i = 0; i < longer; i += side)
      for (Index j = 0; j < shorter; j += side) {
        const Index a = std::min(i, longer - side), b = std::min(j, shorter - side);
        square(wide ? b : a, wide ? a : b);
      }
  });
}

}  // namespace pseudodiff
