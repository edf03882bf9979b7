// A model whose own samples are not the grid that is solved on. Nothing here communicates.
#pragma once

#include "simulation/model/model.hpp"

namespace helmholtz {

// By side and axis.
using Faces = std::array<std::array<bool, 3>, 2>;

// Puts the model's own samples on a grid at right angles. Its corners hold water beyond the `wet` faces of
// the scan, and elsewhere the medium of the nearest edge.
void setUpright(Model& model, const Faces& wet = {});

// Adds samples of `model.water`, so many before the first and after the last of each axis.
void padWithWater(Model& model, const Indices& before, const Indices& after);

}  // namespace helmholtz
