// Triangles that all lean one way give their rows a mixed derivative, so waves are faster along one diagonal
// than along the other. The method has no such term, and its waves would fall out of phase. On a grid whose
// lines are shifted along x, each a little further than the last, the term is gone.
#pragma once

#include "medium/matrix/outline.hpp"
#include "medium/reading.hpp"

namespace pseudodiff {

// Collective. The steps by which to shift each line of a 2D grid, from 0 up. Empty unless the shift matters
// and the lines end in absorbing rows, beyond which the grid may grow.
std::vector<double> lineShiftsOf(const StencilRows& rows, const Outline& outline, const Medium& medium,
                                 double wavenumber);

// Replaces the reading's medium by the sheared one, and wraps its map.
void addShear(Reading& reading, const std::vector<double>& lineShifts);

}  // namespace pseudodiff
