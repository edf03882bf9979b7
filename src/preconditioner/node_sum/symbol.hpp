// The symbols q_m = factor / (k_m^2 - S), computed on the fly from tables along the axes.
#pragma once

#include "spectral/slab_transform.hpp"
#include "tuning/interpolation.hpp"

namespace pseudodiff {

// S on this rank's modes is ofX + ofY + slope alongZ, where the first three go by column.
struct SymbolParts {
  std::vector<double> ofX, ofY, slope, alongZ;
};

// `layout` is a grid with the extent of `fine`. With `continuous`, xi^2 stands for the stencil's symbol.
SymbolParts symbolPartsOf(const Medium& medium, const TransformLayout& layout, const TransformLayout& fine,
                          bool continuous);

template <class Real>
class Symbol {
 public:
  using Value = std::complex<Real>;

  // The node's factor is divided by `gain`.
  Symbol(const Medium& medium, const SymbolParts& parts, double gain);

  // Along one column: out = unit q in, or out += unit q in. `out` may be `in`.
  void multiply(const Node& node, Index column, const Value* in, Value* out) const;
  void multiplyAndAdd(const Node& node, Index column, const Value* in, Value* out) const;

 private:
  template <bool add>
  void apply(const Node& node, Index column, const Value* in, Value* out) const;

  double unit_, gain_;
  bool isReal_;
  std::vector<double> base_, slope_;  // by column: S = base + slope alongZ
  AlignedArray<Real> alongZ_;
};

}  // namespace pseudodiff
