// The operator k^2 - S with its PML, on the coarse grid. S is the fine grid's, so waves keep their speed.
#pragma once

#include "preconditioner/node_sum/coarse_sampler.hpp"
#include "preconditioner/node_sum/symbol.hpp"

namespace pseudodiff {

template <class Real>
class CoarseOperator {
 public:
  using Value = std::complex<Real>;

  // Collective, as are the products. It is scaled so that its product with the node sum is about `step`.
  // `transform` must outlive this.
  CoarseOperator(SlabTransform<Real>& transform, const Medium& medium, const Domain& domain, double step);

  void subtractProduct(const Value* spectrum, Value* field);
  void subtractTransposedProduct(const Value* field, Value* spectrum);
  // In either product.
  Index transforms() const { return sizeOf(terms_); }

 private:
  using Stretches = std::array<std::vector<Complex>, 3>;
  // The terms add up to minus the operator. Each is a symbol followed by a factor in space.
  struct Term {
    std::vector<Real> base, slope;  // by column: the symbol is base + slope alongZ
    std::vector<Value> byPlane;
    AlignedArray<Value> inPlane;  // one plane that serves all, or all planes
  };

  // With no symbol yet. The factor is the layers', over the squared stretch of `axis` if that is given.
  Term emptyTerm(const Stretches& stretches, std::optional<int> axis, double scale) const;
  const Value* inPlane(const Term& term, Index plane) const;

  SlabTransform<Real>& transform_;
  Index planeSize_, columnSize_;
  AlignedArray<Real> alongZ_;
  std::vector<Term> terms_;
};

}  // namespace pseudodiff
