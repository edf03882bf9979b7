#include "medium/mesh/lattice.hpp"

#include <cmath>

namespace pseudodiff {

namespace {

// In steps. It allows for coordinates that were stored in single precision, or with few digits.
constexpr double latticeTolerance = 0.02;

// Along each axis, the shortest step between coupled points.
std::vector<double> shortestSteps(const AssembledMatrix& matrix, const RowPoints& points) {
  std::vector<double> steps(3, HUGE_VAL);
  for (Index row = 0; row < matrix.localSize(); ++row)
    matrix.forEachEntry(matrix.firstRow() + row, [&](Index column, Complex) {
      const auto [x, y, z] = points.offset(row, column);
      const Position lengths{std::abs(x), std::abs(y), std::abs(z)};
      const double longest = *std::max_element(lengths.begin(), lengths.end());
      for (int axis = 0; axis < 3; ++axis)
        if (lengths[axis] > latticeTolerance * longest) steps[axis] = std::min(steps[axis], lengths[axis]);
    });
  reduceInPlace(matrix.comm(), MPI_MIN, steps);
  return steps;
}

std::uint64_t scrambled(Index number) {
  const std::uint64_t mixed = static_cast<std::uint64_t>(number) * 0x9E3779B97F4A7C15U;
  return (mixed ^ mixed >> 32U) * 0xBF58476D1CE4E5B9U;
}

}  // namespace

std::optional<HostGrid> latticeOf(const AssembledMatrix& matrix, const RowPoints& points) {
  const std::vector<double> steps = shortestSteps(matrix, points);
  Position intervals{};
  for (const int axis : points.axes()) intervals[axis] = std::round(points.extent()[axis] / steps[axis]);
  if ((intervals[0] + 1) * (intervals[1] + 1) * (intervals[2] + 1) != static_cast<double>(matrix.size()))
    return std::nullopt;

  Position perLength{};
  Shape shape{1, 1, 1};
  std::vector<Index> sizes;
  for (const int axis : points.axes()) {
    if (intervals[axis] == 0) return std::nullopt;
    perLength[axis] = intervals[axis] / points.extent()[axis];
    sizes.push_back(shape[axis] = std::lround(intervals[axis]) + 1);
  }
  const auto pointOf = [&points, perLength](Index column) {
    const Position& at = points[points.slotOf(column)];
    return Shape{std::lround(at[0] * perLength[0]), std::lround(at[1] * perLength[1]),
                 std::lround(at[2] * perLength[2])};
  };
  std::vector<Index> natural;
  bool strays = false;
  std::uint64_t checksum = 0;  // zero if each point occurs once
  for (Index row = 0; row < matrix.localSize(); ++row) {
    const Shape point = pointOf(matrix.firstRow() + row);
    for (const int axis : points.axes())
      strays = strays || std::abs(points[row][axis] * perLength[axis] - static_cast<double>(point[axis])) >
                             latticeTolerance;
    natural.push_back(point[0] + shape[0] * (point[1] + shape[1] * point[2]));
    checksum += scrambled(natural.back()) - scrambled(matrix.firstRow() + row);
  }
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, &checksum, 1, MPI_UINT64_T, MPI_SUM, matrix.comm()));
  if (onAnyRank(matrix.comm(), strays) || checksum != 0) return std::nullopt;
  return HostGrid(matrix.comm(), sizes, natural, pointOf);
}

}  // namespace pseudodiff
