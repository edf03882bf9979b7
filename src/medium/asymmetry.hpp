// Tells a symmetric matrix from others in one pass over its rows, without its transpose.
#pragma once

#include <algorithm>

#include "medium/assembled_matrix.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

// To be summed over the ranks.
class Asymmetry {
 public:
  // The entries get scattered weights that change sign with the order of row and column.
  void add(Index row, Index column, Complex value) {
    const auto low = static_cast<std::uint64_t>(std::min(row, column));
    const auto high = static_cast<std::uint64_t>(std::max(row, column));
    const std::uint64_t mixed = (low * 0x9E3779B97F4A7C15U ^ high) * 0xBF58476D1CE4E5B9U;
    sum_ += (row < column ? 1 : -1) * (1 + static_cast<double>(mixed >> 48U) / 65536) * value;
    size_ += std::abs(value.real()) + std::abs(value.imag());
  }

  bool isRounding() const { return std::abs(sum_) <= rounding * size_; }

 private:
  static constexpr double rounding = 1e-11;  // relative to the sum of all couplings

  Complex sum_;
  double size_ = 0;
};

// Collective.
inline bool isSymmetricMatrix(const AssembledMatrix& matrix) {
  Asymmetry asymmetry;
  for (Index row = matrix.firstRow(); row < matrix.firstRow() + matrix.localSize(); ++row)
    matrix.forEachEntry(row, [&](Index column, Complex value) {
      if (column != row) asymmetry.add(row, column, value);
    });
  sumOverRanks(matrix.comm(), &asymmetry);
  return asymmetry.isRounding();
}

}  // namespace pseudodiff
