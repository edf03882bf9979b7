// What a stencil of 9 or 27 points needs beyond its stretch, inside a PML.
#pragma once

#include "medium/matrix/outline.hpp"

namespace pseudodiff {

// Sets LayerMass::inCrossTerms, once the medium has its axes.
void readCrossTermsInPml(const Outline& outline, Medium& medium);

// Collective. Where all axes are stretched, a compact stencil's rows show their sum but hardly their scale.
// They take k^2 from the layers beside them.
void mendPmlCorners(Medium& medium);

}  // namespace pseudodiff
