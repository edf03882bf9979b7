// A sweep's inverse pivots: the sum of its patches, which this rank's threads may share within a plane.
#pragma once

#include "preconditioner/sweeps/patch.hpp"
#include "support/threads.hpp"

namespace pseudodiff {

// What a thread needs for one plane. The sweeps along all axes use it in turn.
template <class Real>
struct PivotSpace {
  ZeroedArray<std::complex<Real>> columns;
  typename PlaneFilter<Real>::Scratch scratch;
};

template <class Real>
class Pivots {
 public:
  using Value = std::complex<Real>;
  using Spaces = PerThread<PivotSpace<Real>>;

  // Collective. `layout` and `spaces` outlive this.
  Pivots(const Medium& medium, const SweepPlan& plan, const PlaneLayout& layout, const SweptRows& rows,
         PointWeights weights, const Planning& planning, TransformStore<Real>& transforms,
         const Spaces& spaces);

  // Collective on the team.
  void apply(const PlaneStep<Real>& step) const;
  // In one pass over the team's planes.
  double transformedPoints() const;

 private:
  static constexpr int mostPatches = 9;
  // One batch or group of one patch.
  struct Task {
    int patch;
    Index part;
  };

  const PlaneLayout& layout_;
  const Spaces& spaces_;
  PointWeights weights_;
  std::vector<std::unique_ptr<Patch<Real>>> patches_;  // [zone across][zone along]
  int zonesAlong_ = 0;
  std::vector<Task> rowTasks_, columnTasks_;
};

}  // namespace pseudodiff
