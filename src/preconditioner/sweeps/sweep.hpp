// An approximate block LU along one axis, and its solve:
//
//   inwards:   y(j) = P(j) (r(j) - coupling y(j - 1))      outwards:   y(j) -= P(j) (coupling y(j + 1))
//
// from both ends to the meeting plane and back.
#pragma once

#include "preconditioner/sweeps/patch.hpp"

namespace pseudodiff {

template <class Real>
class Sweep {
 public:
  using Value = std::complex<Real>;
  using Chunk = typename PlaneMover<Real>::Chunk;

  // Collective. `space` outlives the sweep.
  Sweep(const Medium& medium, const SweepPlan::Stage& stage, SweepSpace<Real>& space);
  // Collective. Makes the pivots, once.
  void factor(const Medium& medium, const Wavenumbers& wavenumbers, const SweepPlan& plan,
              const Planning& planning, TransformStore<Real>& transforms);
  // Collective. The largest value of the solution for seeded noise, over what waves of this k would add up
  // to.
  double growthOfNoise(double wavenumber);

  // Collective. Solves for what `load` gives, which has been multiplied by spacingSquared().
  void solve(const Chunk& load, const Chunk& store, bool transposed);

  double spacingSquared() const { return spacingSquared_; }
  Index bytesSent() const { return 2 * mover_.bytesSent(); }
  // Collective. Transforms of a plane in each of the two passes, on average.
  double transformsPerPlane() const;

 private:
  Value* plane(Index j) { return space_.planes.data() + (j - layout_.firstPlane()) * layout_.planeSize(); }
  bool holds(Index j) const { return j >= layout_.firstPlane() && j < layout_.endPlane(); }
  Value minusCoupling(Index a, Index b) const { return -couplings_[std::max(a, b)]; }
  const Value* fetch(Index j);
  void handOn(Index j, Index to);
  void scaleByCells();
  void addPivoted(Index j, bool transposed);
  void eliminate(Index step, bool transposed);
  void meet(bool transposed);
  void substitute(Index step, bool transposed);
  void solvePlanes(bool transposed);

  PlaneLayout layout_;
  SweepSpace<Real>& space_;
  PlaneMover<Real> mover_;
  Index meeting_;
  double spacingSquared_;
  std::vector<Value> cells_, couplings_;
  PointWeights weights_;
  std::vector<std::unique_ptr<Patch<Real>>> patches_;
  AlignedArray<Value> input_, foreign_;  // one plane each
};

}  // namespace pseudodiff
