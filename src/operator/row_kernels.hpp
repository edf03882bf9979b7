// The operator's inner loops, each over `count` contiguous points. A null array of factors stands for 1.
#pragma once

#include <array>

#include "operator/stencil.hpp"
#include "support/precision.hpp"

namespace pseudodiff {

template <class Real>
struct RowKernels {
  using Value = ScalarOf<Real>;

  struct Difference {
    int radius = 0;
    std::array<Real, maxRadius> weights{};  // with 1 / h
  };

  struct Window {
    // The 2 radius rows around a position, from the lowest.
    std::array<const Value*, 2 * maxRadius> rows{};
    // A row that a later kernel will need from memory. Fetching it meanwhile hides the wait.
    const void* upcoming = nullptr;
  };

  // out = sign factors in
  static void scale(Value* out, const Value* in, const Real* factors, Real sign, Index count);
  // out = factors difference(rows)
  static void setDifference(Value* out, const Difference& difference, const Window& rows, const Real* factors,
                            Index count);
  // out += difference(rows)
  static void addDifference(Value* out, const Difference& difference, const Window& rows, Index count);
  // row *= factor
  static void multiply(Value* row, Value factor, Index count);
  // row *= factors
  static void multiply(Value* row, const Value* factors, Index count);
  // out += factor in
  static void addScaled(Value* out, const Value* in, Value factor, Index count);
  // out = root divergence + k2 u
  static void finish(Value* out, const Value* divergence, const Real* root, const Value* k2, const Value* u,
                     Index count);
};

}  // namespace pseudodiff
