// The field at the samples of a model's files, where those are not the grid that was solved on.
#pragma once

#include "simulation/model/census.hpp"
#include "simulation/model/model.hpp"
#include "simulation/resampling/model_field.hpp"

namespace helmholtz {

// Collective. `pressure` holds this rank's slab of the solver's grid. The field is zero in air.
ModelField fieldAtOwnSamples(const SourceGrid& grid, const Complex* pressure, const OwnSamples& own,
                             const ModelCensus& census);

}  // namespace helmholtz
