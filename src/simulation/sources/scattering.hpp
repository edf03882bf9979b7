// The field that a medium scatters from sources of any kind. All is collective.
#pragma once

#include "simulation/sources/source_grid.hpp"
#include "support/handles.hpp"

namespace helmholtz {

// The operator of a uniform medium, with the grid, the faces and the order of `helmholtz`.
pseudodiff::OwnedMat backgroundOperator(const SourceGrid& grid, Complex gridWavenumber, Mat helmholtz,
                                        int order);

// Adds (L - L0) q to `s`, for the operators L of the medium and L0 of the background and the `direct`
// pressure q that the sources make in the latter. Then turns `direct` into what completes the scattered field
// in air.
void addScatteringSource(Mat helmholtz, Mat background, Vec direct, Vec s);

}  // namespace helmholtz
