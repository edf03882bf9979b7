// A stencil that reaches one point along each axis, 9 points in 2D and 27 in 3D, and has nearly the waves of
// the operator's own. Its factors are far cheaper, since one plane separates the grid and not order - 1.
//
// With t the three-point symbol of each axis, it stands for
//
//   xi^2 = sum of t (1 + (k h)^2 / 12 + ...) - sum over pairs of t t' (h^2 + h'^2) / 12 + ...,
//
// which holds to sixth order wherever |xi| is the local k. Each term is a difference over the edges, the
// faces or the cells of the grid, so it is symmetric as the operator is.
#pragma once

#include "operator/stencil_entries.hpp"

namespace pseudodiff {

// Collective. `coefficients` are prepared, and outlive the result.
OperatorStencil compactStencilOf(const Coefficients& coefficients);

}  // namespace pseudodiff
