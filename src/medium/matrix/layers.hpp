// Finds absorbing layers: a PML from the couplings, and a sponge from the wavenumber.
#pragma once

#include "medium/matrix/outline.hpp"

namespace pseudodiff {

// Collective. Sets the stretch and the layers of the axes that have a PML.
void findPml(const StencilRows& rows, Outline& outline);

// Collective. Sets the layers of the ends that have a sponge. Its loss stays in the medium.
void findSponges(const Medium& medium, Outline& outline);

// The axis whose moments another's are measured against.
inline int partnerOf(int axis) { return axis == 2 ? 0 : 2; }

}  // namespace pseudodiff
