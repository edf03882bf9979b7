// Finds the grid of a matrix in natural order from where its entries lie.
#pragma once

#include "medium/matrix/rows.hpp"

namespace pseudodiff {

// Collective. The sizes, fastest first; none if no grid fits.
std::vector<Index> sizesFromPattern(const AssembledMatrix& matrix);

// The grid of `points` on which these distances from the diagonal, rising, make the tightest stencil.
std::vector<Index> sizesFromDiagonals(const std::vector<Index>& diagonals, Index points);

}  // namespace pseudodiff
