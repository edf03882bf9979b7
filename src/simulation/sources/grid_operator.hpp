// The library's operator on the solver's grid.
#pragma once

#include "simulation/sources/source_grid.hpp"
#include "support/handles.hpp"

namespace helmholtz {

// Collective. It has the grid's spacing, stencil and faces, and no medium yet. The axes of `da` are the
// grid's in reverse.
pseudodiff::OwnedMat operatorOn(DM da, const SourceGrid& grid, int order);

}  // namespace helmholtz
