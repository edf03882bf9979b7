// Each row's scale and wavenumber.
#pragma once

#include "medium/matrix/mean_stencil.hpp"

namespace pseudodiff {

// What the rows say together. The same on all ranks.
struct RowTraits {
  double misfit = 0;        // the interior rows' mean, from 0 to 1
  bool symmetric = false;   // among the unknowns, and without conjugation
  bool leaks = false;       // whether a constant is outside the null space
  double steepestStep = 1;  // the largest ratio of a row's couplings to its two neighbours along an axis
};

// Collective. Fills the medium's wavenumbers, row scales, decoupled rows and sign of time.
RowTraits fitRows(const StencilRows& rows, const MeanStencil& stencil, const Outline& outline,
                  Medium& medium);

}  // namespace pseudodiff
