// The sum over the nodes, between a field and its spectrum. Each order is the other's transpose.
#pragma once

#include "preconditioner/node_sum/coarse_sampler.hpp"
#include "preconditioner/node_sum/symbol.hpp"

namespace pseudodiff {

template <class Real>
class NodeSum {
 public:
  using Value = std::complex<Real>;

  // Collective, as are the four steps. `transform` must outlive this.
  NodeSum(SlabTransform<Real>& transform, Symbol<Real> symbol, const Interpolation& interpolation,
          const CoarseSampler& sampler);

  AlignedArray<Value>& field() { return field_; }
  AlignedArray<Value>& spectrum() { return spectrum_; }
  Value* plane(Index index) { return &field_[index * planeSize_]; }
  Value* column(Index index) { return &spectrum_[index * columnSize_]; }

  // spectrum = sum of q_m F(phi_m field)
  void weightsFirst();
  // field = sum of phi_m F^-1(q_m spectrum), the paper's order
  void weightsLast();
  // spectrum = F loaded planes
  void analyse(const typename SlabTransform<Real>::Load& load);
  // stored planes = F^-1 spectrum
  void synthesise(const typename SlabTransform<Real>::Store& store);

 private:
  struct Term {
    Node node;
    std::vector<AlignedArray<Real>> weights;  // by plane; empty where the node has no weight
  };

  SlabTransform<Real>& transform_;
  Symbol<Real> symbol_;
  Index planeSize_, columnSize_;
  std::vector<Term> terms_;
  AlignedArray<Value> field_, spectrum_;
};

}  // namespace pseudodiff
