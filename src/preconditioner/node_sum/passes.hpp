// Repeats the node sum on what it leaves of the coarse grid's equation, and adds up the results.
//
// The weights of that sum are fitted once, so the whole is a fixed polynomial, linear like the node sum.
#pragma once

#include "preconditioner/node_sum/coarse_operator.hpp"
#include "preconditioner/node_sum/node_sum.hpp"

namespace pseudodiff {

template <class Real>
class Passes {
 public:
  // Collective, as are the two orders. `transform` and `nodeSum` must outlive this.
  Passes(SlabTransform<Real>& transform, NodeSum<Real>& nodeSum, const Medium& medium, const Domain& domain,
         int count);

  // In place of the node sum's functions of these names. Both overwrite their input.
  void weightsFirst();
  void weightsLast();

  // Of the coarse grid, in either order, for a node sum of `terms`.
  Index transforms(Index terms) const {
    return sizeOf(weights_) * terms + (sizeOf(weights_) - 1) * operator_.transforms();
  }

 private:
  using Value = std::complex<Real>;
  using Array = AlignedArray<Value>;

  void fit(const TransformLayout& layout, int count);
  // Adds a pass's result to the total, and returns whether more follow. If not, `result` gets the total.
  bool collect(Index pass, Array& result);

  NodeSum<Real>& nodeSum_;
  CoarseOperator<Real> operator_;
  std::vector<Complex> weights_;
  Array total_;
};

}  // namespace pseudodiff
