// An approximate block LU along one axis, and its solve:
//
//   inwards:   y(j) = P(j) (r(j) - coupling y(j - 1))      outwards:   y(j) -= P(j) (coupling y(j + 1))
//
// from both ends to the meeting plane and back.
#pragma once

#include "preconditioner/sweeps/pivots.hpp"

namespace pseudodiff {

// On one rank, several threads may solve at once, each in planes of its own.
template <class Real>
class Sweep {
 public:
  using Value = std::complex<Real>;

  // Collective.
  Sweep(const Medium& medium, const SweepPlan::Stage& stage);

  // The calls below take an array of so many values: this rank's part of the planes.
  Index size() const { return layout_.own.size(); }
  const PlaneMover<Real>& mover() const { return mover_; }
  double spacingSquared() const { return spacingSquared_; }

  // Collective. Makes the pivots, once, and overwrites `planes`. `spaces` outlives the sweep.
  void factor(const Medium& medium, const Wavenumbers& wavenumbers, const SweepPlan& plan,
              const Planning& planning, TransformStore<Real>& transforms,
              const typename Pivots<Real>::Spaces& spaces, Value* planes);
  // Collective. The largest value of the solution for seeded noise, over what waves of this k would add up
  // to.
  double growthOfNoise(double wavenumber, Value* planes) const;
  // Collective. In place, for a right-hand side that has been multiplied by spacingSquared().
  void solve(Value* planes, bool transposed) const;
  // Collective. Transforms of a plane in each of the two passes, on average.
  double transformsPerPlane() const;

 private:
  struct Pass {
    Value* planes;
    bool transposed;
  };

  Value* plane(const Pass& pass, Index j) const {
    return pass.planes + (j - layout_.firstPlane()) * layout_.planeSize();
  }
  bool holds(Index j) const { return j >= layout_.firstPlane() && j < layout_.endPlane(); }
  Value minusCoupling(Index a, Index b) const { return -couplings_[std::max(a, b)]; }
  const Value* fetch(const Pass& pass, Index j) const;
  void handOn(const Pass& pass, Index j, Index to) const;
  void scaleByCells(const Pass& pass) const;
  void eliminate(const Pass& pass, Index step) const;
  void meet(const Pass& pass) const;
  void substitute(const Pass& pass, Index step) const;
  void solvePlanes(const Pass& pass) const;

  PlaneLayout layout_;
  PlaneMover<Real> mover_;
  Index meeting_;
  double spacingSquared_;
  std::vector<Value> cells_, couplings_;
  std::optional<Pivots<Real>> pivots_;
  ZeroedArray<Value> foreign_;  // the next team's nearest plane
};

}  // namespace pseudodiff
