#include "medium/matrix/pattern.hpp"

#include <algorithm>
#include <cmath>
#include <map>
#include <optional>
#include <set>

namespace pseudodiff {

namespace {

// A periodic box stencil of 125 points has fewer diagonals than this.
constexpr Index mostDiagonals = 512;
// Of the fullest diagonal's entries. The wrap of a periodic axis of four points has a quarter.
constexpr double leastShareOfDiagonal = 0.26;

// The distances from the diagonal, the short way round, that hold many entries, which leaves out odd rows.
// Nothing is returned for a matrix whose entries are scattered.
std::optional<std::vector<Index>> commonDiagonals(const AssembledMatrix& matrix) {
  std::map<Index, double> counts;
  for (Index row = matrix.firstRow(); row < matrix.firstRow() + matrix.localSize(); ++row) {
    if (sizeOf(counts) > mostDiagonals) break;
    matrix.forEachEntry(row, [&](Index column, Complex) {
      const Index distance = std::abs(column - row);
      if (distance > 0) ++counts[std::min(distance, matrix.size() - distance)];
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
    if (totals[i] > leastShareOfDiagonal * *std::max_element(totals.begin(), totals.end()))
      common.push_back(distances[i]);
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

  const auto has = [&](Index distance) {
    return std::binary_search(diagonals.begin(), diagonals.end(), distance);
  };
  // Consecutive multiples of a stride are one axis's stencil, so the next axis's stride lies beyond them.
  const auto endOfRun = [&](Index stride) {
    Index end = stride;
    while (has(end + stride)) end += stride;
    return end;
  };
  // A rotated stencil has no entry straight across, only on both sides of it.
  std::set<Index> strides;
  for (const Index diagonal : diagonals)
    for (const Index stride : {diagonal, diagonal + 1})
      if ((has(stride) || has(stride + 1)) && stride > endOfRun(1) && stride < points && points % stride == 0)
        strides.insert(stride);
  const auto consider = [&](const std::vector<Index>& sizes) {
    if (reachOn(sizes, diagonals) < reachOn(best, diagonals)) best = sizes;
  };
  for (const Index line : strides) consider({line, points / line});
  for (const Index line : strides)
    for (const Index plane : strides)
      if (plane > endOfRun(line) && plane % line == 0) consider({line, plane / line, points / plane});
  return reachOn(best, diagonals) <= maxReach ? best : std::vector<Index>();
}

std::vector<Index> sizesFromPattern(const AssembledMatrix& matrix) {
  const auto diagonals = commonDiagonals(matrix);
  return diagonals ? sizesFromDiagonals(*diagonals, matrix.size()) : std::vector<Index>();
}

}  // namespace pseudodiff
