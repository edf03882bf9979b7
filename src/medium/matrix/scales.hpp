// Shares a symmetric matrix's scale between rows and columns, so that its preconditioner is symmetric too.
#pragma once

#include "medium/matrix/row_fits.hpp"

namespace pseudodiff {

// Collective. The medium holds its axes, and the whole scale in its rows. `waves` is whether any travel.
// Returns whether the coefficient jumps, where symmetry costs iterations and is kept only if needed.
bool shareScales(Medium& medium, const RowTraits& traits, bool waves, bool needsSymmetry);

}  // namespace pseudodiff
