// A model whose own samples are not the grid that is solved on. Nothing here communicates.
#pragma once

#include "simulation/model/model.hpp"

namespace helmholtz {

// `model.medium` holds the samples of `sheared`. Afterwards it is on a grid at right angles, into whose
// corners the medium of the nearest edge continues.
void setUpright(Model& model, const ShearedGrid& sheared);

// Adds samples of `model.water`, so many before the first and after the last of each axis.
void padWithWater(Model& model, const Indices& before, const Indices& after);

}  // namespace helmholtz
