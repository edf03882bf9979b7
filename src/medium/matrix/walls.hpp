// Reads the boundary condition from the rows at each end of an axis.
#pragma once

#include <optional>

#include "medium/matrix/mean_stencil.hpp"

namespace pseudodiff {

// Collective. Sets the walls of the axes that are not periodic.
void findWalls(const StencilRows& rows, const MeanStencil& stencil, Outline& outline);

// The scale of a row at an end that states a condition on the field, not the equation itself; else nothing.
std::optional<Complex> conditionScale(const StencilRow& row, const MeanStencil& stencil,
                                      const Outline& outline);

}  // namespace pseudodiff
