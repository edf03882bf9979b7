// A field on the model's own grid, shared among ranks in slabs.
#pragma once

#include <map>

#include "simulation/model/material_map.hpp"

namespace helmholtz {

struct ModelField {
  MPI_Comm comm = MPI_COMM_SELF;
  ModelGrid grid;
  Range planes;
  std::vector<Complex> pressure;
  std::vector<float> impedance;  // may be empty
};

// Collective. `pressure` holds this rank's slab of the solver's grid.
ModelField interpolateToModel(const SourceGrid& grid, const Complex* pressure, const ModelGrid& model);

// Collective. Sends each rank the planes of the solver's grid that it needs, which rise. Returns those that
// this rank needs and does not own.
std::map<Index, std::vector<Complex>> exchangePlanes(
    const SourceGrid& grid, const Complex* slab, const std::function<std::vector<Index>(int rank)>& neededBy);

}  // namespace helmholtz
