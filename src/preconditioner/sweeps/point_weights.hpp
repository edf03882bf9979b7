// What a sweep keeps of the medium at each point: its position among the nodes, and its turn, which is the
// factor by which a wave along the swept axis changes in one step there.
#pragma once

#include <cstdint>

#include "grid/plane_gather.hpp"
#include "preconditioner/sweeps/plane_mover.hpp"
#include "preconditioner/sweeps/three_point_row.hpp"
#include "tuning/sweep_plan.hpp"

namespace pseudodiff {

// The real and then the imaginary part in 16 bits each, in units of 1 / turnUnit. It is 0 at a point that is
// held.
using PackedTurn = std::int32_t;
inline constexpr float turnUnit = 16384;

// A node's weight, by position: it rises from `low`, stays at 1, and falls to `high`.
struct NodeHat {
  float low = -1, rise = 1, high = 1 << 16, fall = 1;
};

// One for each of `wavenumbers`, which fall.
std::vector<NodeHat> nodeHatsOf(const std::vector<double>& wavenumbers, const SweepPlan& plan);

// As the layout's planes.
struct PointWeights {
  ZeroedArray<std::uint16_t> positions;
  ZeroedArray<PackedTurn> turns;
};

// The medium's k on its slabs, while the sweeps are set up.
class Wavenumbers {
 public:
  // Collective. `medium` outlives this.
  explicit Wavenumbers(const Medium& medium);

  // Collective. Overwrites `planes`.
  template <class Real>
  PointWeights weightsFor(const SweepPlan& plan, const PlaneLayout& layout, Index meetingPlane,
                          const PlaneMover<Real>& mover, std::complex<Real>* planes) const;

 private:
  // k h along the swept axis, with the loss at edges.
  template <class Real>
  void loadSteps(const SweepPlan& plan, int swept, Index first, Index count, std::complex<Real>* steps) const;

  const Medium& medium_;
  ZeroedArray<float> phases_, losses_;  // the real and imaginary parts of k
  std::vector<float> halo_;             // of the first
  PlaneGather gather_;
};

}  // namespace pseudodiff
