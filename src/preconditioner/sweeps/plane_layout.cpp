#include "preconditioner/sweeps/plane_layout.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// Rows run along the fastest axis that the planes have.
int axisAlongRows(const Medium& medium, int swept) {
  if (swept != 0) return 0;
  return medium.isVolume() ? 1 : 2;
}

// With a smaller share of a plane, a member would wait for its messages longer than it computes.
constexpr Index leastPointsOfMember = 2000;

int teamSizeFor(int ranks, Index rows, Index rowLength, Index planes, Index meetingPlane) {
  const bool fromBothEnds = meetingPlane > 0 && meetingPlane < planes - 1;
  // What counts is the ranks at work at once: two teams if there are two ends, and else one.
  const auto busy = [&](int size) { return fromBothEnds && size < ranks ? 2 * size : size; };
  int best = 1;
  for (int size = 2; size <= std::min<Index>({ranks, rows, rows * rowLength / leastPointsOfMember}); ++size)
    if (ranks % size == 0 && busy(size) > busy(best)) best = size;
  return best;
}

}  // namespace

PlaneLayout::PlaneLayout(const Medium& medium, int sweptAxis, Index meetingPlane)
    : swept(sweptAxis),
      across(3 - swept - axisAlongRows(medium, swept)),
      along(3 - swept - across),
      rank(medium.slabs().rank()),
      teamSize(teamSizeFor(medium.slabs().ranks(), medium.axes[across].count, medium.axes[along].count,
                           medium.axes[swept].count, meetingPlane)),
      counts{medium.axes[0].count, medium.axes[1].count, medium.axes[2].count},
      planeStarts(evenStarts(counts[swept], medium.slabs().ranks() / teamSize)),
      rowStarts(evenStarts(counts[across], teamSize)),
      own(boxOf(rank)),
      all(medium.slabs().comm(), 0),
      team(medium.slabs().comm(), rank / teamSize) {}

GridBox PlaneLayout::boxOf(int holder) const {
  GridBox box{{}, counts};
  box.first[swept] = planeStarts[holder / teamSize];
  box.end[swept] = planeStarts[holder / teamSize + 1];
  box.first[across] = rowStarts[holder % teamSize];
  box.end[across] = rowStarts[holder % teamSize + 1];
  return box;
}

int PlaneLayout::memberWithRow(Index row) const {
  return static_cast<int>(std::upper_bound(rowStarts.begin(), rowStarts.end(), row) - rowStarts.begin()) - 1;
}

}  // namespace pseudodiff
