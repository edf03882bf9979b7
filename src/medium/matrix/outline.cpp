#include "medium/matrix/outline.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// A few rows may hold constraints or other distant entries.
constexpr double mostFarShare = 0.02;
// One-sided differences at the ends reach farther than the stencil, but in a smaller share of the rows.
constexpr double leastShareInReach = 0.25;

// The rows at the elements' ends are this much longer than those on both sides, or reach this much farther.
constexpr double leastLengthRatio = 1.2;

struct RowCounts {
  double coupled = 0, far = 0, empty = 0, notFinite = 0, complexCouplings = 0;
  double atDistance[3][maxReach + 1] = {};
  double wrapping[3] = {};  // rows of the first plane that reach around to the last
};

void countRow(const StencilRow& row, RowCounts& counts) {
  counts.notFinite += !std::isfinite(row.sum.real() + row.sum.imag());
  counts.far += row.reachesFar;
  counts.empty += row.isDecoupled() && row.diagonal == 0.0;
  counts.coupled += !row.isDecoupled();
  std::array<bool, 3> wraps{};
  for (const Coupling& coupling : row.couplings) {
    counts.complexCouplings += coupling.value.imag() != 0;
    for (int axis = 0; axis < 3; ++axis) {
      if (coupling.step[axis] == 0) continue;
      ++counts.atDistance[axis][std::abs(coupling.step[axis])];
      wraps[axis] = wraps[axis] || (row.point[axis] == 0 && coupling.step[axis] < 0);
    }
  }
  for (int axis = 0; axis < 3; ++axis) counts.wrapping[axis] += wraps[axis];
}

// By axis and plane, means over the rows that have couplings.
struct PlaneRows {
  Mean length, reach;  // the number of couplings, and the longest along the axis
};
using PlaneLengths = std::array<std::vector<PlaneRows>, 3>;

// `lengths` is left to be summed over the ranks.
RowCounts countRows(const StencilRows& rows, PlaneLengths& lengths) {
  RowCounts counts;
  for (int axis = 0; axis < 3; ++axis) lengths[axis].assign(rows.shape()[axis], {});
  rows.forEach([&](const StencilRow& row) {
    countRow(row, counts);
    for (int axis = 0; axis < 3 && !row.isDecoupled(); ++axis) {
      Index reach = 0;
      for (const Coupling& coupling : row.couplings) reach = std::max(reach, std::abs(coupling.step[axis]));
      PlaneRows& plane = lengths[axis][row.point[axis]];
      plane.length.add(static_cast<double>(row.couplings.size()));
      plane.reach.add(static_cast<double>(reach));
    }
  });
  sumOverRanks(rows.comm(), &counts);
  return counts;
}

void checkCounts(const RowCounts& counts) {
  requireSoundRows(counts.notFinite, counts.empty);
  if (counts.coupled == 0) refuseMatrix("it is diagonal", "Use -pc_type jacobi");
  if (counts.far > mostFarShare * counts.coupled)
    refuseMatrix(joined(static_cast<Index>(counts.far), " rows couple points more than ", maxReach,
                        " steps apart, so it is unstructured or numbered for another grid"),
                 "Check the grid's sizes and their order, and keep a row for every point");
}

bool alternatesAlong(const std::vector<PlaneRows>& planes) {
  const auto peaks = [&](Index i, Mean PlaneRows::*measure) {
    const auto at = [&](Index plane) { return (planes[plane].*measure).value().real(); };
    return at(i) > leastLengthRatio * std::max(at(i - 1), at(i + 1));
  };
  Index turns = 0;
  for (Index i = 1; i + 1 < sizeOf(planes); ++i)
    turns += peaks(i, &PlaneRows::length) || peaks(i, &PlaneRows::reach);
  return turns >= 2 && turns * (maxReach + 1) >= sizeOf(planes);
}

Index usualReach(const double (&atDistance)[maxReach + 1]) {
  const double most = *std::max_element(atDistance, atDistance + maxReach + 1);
  Index reach = maxReach;
  while (reach > 0 && atDistance[reach] <= leastShareInReach * most) --reach;
  return reach;
}

}  // namespace

Outline outlineOf(StencilRows& rows) {
  PlaneLengths lengths;
  RowCounts counts = countRows(rows, lengths);
  if (counts.coupled == 0) {  // as in a very short time step
    rows.keepWeakCouplings();
    counts = countRows(rows, lengths);
  }
  checkCounts(counts);

  Outline outline;
  outline.alternates = true;
  outline.hasComplexCouplings = counts.complexCouplings > 0;
  for (int index = 0; index < 3; ++index) {
    std::vector<PlaneRows>& coupled = lengths[index];
    sumOverRanks(rows.comm(), coupled.data(), sizeOf(coupled));
    AxisOutline& axis = outline.axes[index];
    const auto isUsed = [](const PlaneRows& plane) { return plane.length.count > 0; };
    axis.first = std::find_if(coupled.begin(), coupled.end(), isUsed) - coupled.begin();
    axis.count = coupled.rend() - std::find_if(coupled.rbegin(), coupled.rend(), isUsed) - axis.first;
    axis.reach = usualReach(counts.atDistance[index]);
    axis.periodic = axis.reach == 0 || (axis.count == sizeOf(coupled) &&
                                        2 * counts.wrapping[index] > coupled.front().length.count);
    if (axis.reach > 0 && !alternatesAlong(coupled)) outline.alternates = false;
  }
  return outline;
}

}  // namespace pseudodiff
