// Jacobi steps with our own operator. At a jump in density a sweep overshoots on short
// waves, and the next sweep would add to that. These steps take them off the residual.
#pragma once

#include "operator/shell.hpp"
#include "operator/stiffness.hpp"
#include "preconditioner/sweeps/sweep_kernels.hpp"
#include "support/threads.hpp"

namespace pseudodiff {

template <class Real>
class Relaxation {
 public:
  // Collective. `shell` outlives this. There is one step for each weight.
  Relaxation(HelmholtzShell& shell, std::vector<double> weights)
      : shell_(shell), weights_(std::move(weights)), inverses_(shell.prepared().slabs().localSize()) {
    forEachStiffness(shell.prepared(),
                     [&](Index local, Complex diagonal) { inverses_[local] = 1.0 / diagonal; });
  }

  // Collective. Improves `out` as a solution for `in`, or with `isFirst` starts it from zero.
  template <class Outer>
  void apply(const Outer* in, Outer* out, bool isFirst, bool transposed, ZeroedArray<Outer>& scratch) const {
    Outer* taken = scratch.atLeast(inverses_.size());
    for (const double weight : weights_) {
      if (!isFirst) multiply(out, taken, transposed);
      forEachRange(inverses_.size(), 1, [&](Index first, Index end) {
        relaxLine(out + first, in + first, isFirst ? nullptr : taken + first, &inverses_[first], weight,
                  end - first);
      });
      isFirst = false;
    }
  }

  // Collective. By the operator itself.
  template <class Outer>
  void multiply([[maybe_unused]] const Outer* in, [[maybe_unused]] Outer* out,
                [[maybe_unused]] bool transposed) const {
    if constexpr (complexPetsc) {
      Product<RealOf<Outer>>& product = shell_.product<RealOf<Outer>>();
      transposed ? product.applyTransposed(in, out, false) : product.apply(in, out);
    }
  }

 private:
  HelmholtzShell& shell_;
  std::vector<double> weights_;
  ZeroedArray<std::complex<Real>> inverses_;  // 0 at held points
};

}  // namespace pseudodiff
