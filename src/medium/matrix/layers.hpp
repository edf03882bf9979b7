// Finds absorbing layers: a PML from the couplings, and a sponge from the wavenumber.
#pragma once

#include "medium/matrix/outline.hpp"

namespace pseudodiff {

// Collective. Sets the stretch and the layers of the axes that have a PML.
void findPml(const StencilRows& rows, Outline& outline);

// Collective. Sets the layers of the ends that have a sponge. Its loss stays in the medium.
void findSponges(const Medium& medium, Outline& outline);

// Sets LayerMass::inCrossTerms, once the medium has its axes.
void readCrossTermsInPml(const Outline& outline, Medium& medium);

// Collective. Where all axes are stretched, a compact stencil's rows show their sum but hardly their scale.
// They take k^2 from the layers beside them.
void mendPmlCorners(Medium& medium);

}  // namespace pseudodiff
