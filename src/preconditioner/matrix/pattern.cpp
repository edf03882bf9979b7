#include "preconditioner/matrix/pattern.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>

namespace pseudodiff {

namespace {

// A periodic box stencil of 125 points has fewer diagonals than this.
constexpr Index mostDiagonals = 512;

// The distances from the diagonal that hold many entries, which leaves out periodic ends and odd rows.
// Nothing is returned for a matrix whose entries are scattered.
std::optional<std::vector<Index>> commonDiagonals(const AssembledMatrix& matrix) {
  std::map<Index, double> counts;
  for (Index row = matrix.firstRow(); row < matrix.firstRow() + matrix.localSize(); ++row) {
    if (sizeOf(counts) > mostDiagonals) break;
    matrix.forEachEntry(row, [&](Index column, Complex) {
      if (column != row) ++counts[std::abs(column - row)];
    });
  }
  // The ranks go through their distances together, from the shortest.
  std::vector<Index> distances;
  std::vector<double> totals;
  for (auto next = counts.begin();;) {
    const double own = next != counts.end() ? static_cast<double>(next->first) : HUGE_VAL;
    const double least = reduced(matrix.comm(), MPI_MIN, own);
    if (least == HUGE_VAL) break;
    if (sizeOf(distances) == mostDiagonals) return std::nullopt;
    distances.push_back(static_cast<Index>(least));
    totals.push_back(own == least ? (next++)->second : 0);
  }
  reduceInPlace(matrix.comm(), MPI_SUM, totals);
  std::vector<Index> common;
  for (Index i = 0; i < sizeOf(distances); ++i)
    if (totals[i] > 0.26 * *std::max_element(totals.begin(), totals.end())) common.push_back(distances[i]);
  return common;
}

Index reachOn(const std::vector<Index>& sizes, const std::vector<Index>& diagonals) {
  Index reach = 0;
  for (Index rest : diagonals) {
    for (Index axis = 0; axis + 1 < sizeOf(sizes); ++axis) {
      const Index lines = (rest + sizes[axis] / 2) / sizes[axis];
      reach = std::max(reach, std::abs(rest - lines * sizes[axis]));
      rest = lines;
    }
    reach = std::max(reach, rest);
  }
  return reach;
}

}  // namespace

std::vector<Index> sizesFromDiagonals(const std::vector<Index>& diagonals, Index points) {
  std::vector<Index> best{points};
  const bool isBand = diagonals.empty() || diagonals.back() == sizeOf(diagonals);
  if (isBand && sizeOf(diagonals) <= maxReach) return best;

  // A rotated stencil has no entry straight across, only on both sides of it. Lines of two points, or of
  // three that are all coupled, are rather several unknowns at one point.
  const auto has = [&](Index distance) {
    return std::binary_search(diagonals.begin(), diagonals.end(), distance);
  };
  const Index shortest = has(2) ? 4 : 3;
  std::set<Index> strides;
  for (const Index diagonal : diagonals)
    for (const Index stride : {diagonal, diagonal + 1})
      if ((has(stride) || has(stride + 1)) && stride >= shortest && stride < points && points % stride == 0)
        strides.insert(stride);
  const auto consider = [&](const std::vector<Index>& sizes) {
    if (reachOn(sizes, diagonals) < reachOn(best, diagonals)) best = sizes;
  };
  for (const Index line : strides) consider({line, points / line});
  for (const Index line : strides)
    for (const Index plane : strides)
      if (plane > line && plane % line == 0) consider({line, plane / line, points / plane});
  return reachOn(best, diagonals) <= maxReach ? best : std::vector<Index>();
}

std::vector<Index> sizesFromPattern(const AssembledMatrix& matrix) {
  const auto diagonals = commonDiagonals(matrix);
  return diagonals ? sizesFromDiagonals(*diagonals, matrix.size()) : std::vector<Index>();
}

}  // namespace pseudodiff
