// The library's operator on the solver's grid.
#pragma once

#include "simulation/sources/source_grid.hpp"
#include "support/handles.hpp"

namespace helmholtz {

// Collective. It has the grid's spacing, stencil and faces, and no medium yet. Its axes are the grid's in
// reverse, so its vectors are slabs in C order.
pseudodiff::OwnedMat operatorOn(const SourceGrid& grid, int order);

}  // namespace helmholtz
