// Slips that give a valid model, but not the one that the user meant.
#pragma once

#include "simulation/common/wording.hpp"
#include "simulation/model/census.hpp"
#include "simulation/model/model.hpp"

namespace helmholtz {

// Refuses a model whose wavelength is absurd beside its spacing or its size, and names the likely slip.
void checkUnits(const Model& model, const ModelCensus& census, double frequency);

// Refuses a few slow samples that would multiply the solver's grid. `cells` is the grid of the census.
void checkStraySamples(const ModelGrid& cells, const ModelCensus& census);

// Warns of what is unusual but may be meant.
void warnOfOddMedium(const Model& model, const ModelCensus& census, const Warn& warn);

}  // namespace helmholtz
