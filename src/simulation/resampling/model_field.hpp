// A field on the model's own grid, shared among ranks in slabs.
#pragma once

#include "simulation/model/material_map.hpp"

namespace helmholtz {

struct ModelField {
  MPI_Comm comm = MPI_COMM_SELF;
  ModelGrid grid;
  Range planes;
  std::vector<Complex> pressure;
  std::vector<float> impedance;  // for outlines; may be empty
};

// Collective. `pressure` holds this rank's slab of the solver's grid.
ModelField interpolateToModel(const SourceGrid& grid, const Complex* pressure, const ModelGrid& model);

// Every `stride`th sample of a box.
struct Selection {
  Indices first{}, count{1, 1, 1}, stride{1, 1, 1};
};

// Collective. The selected values of a slab of `field`, in C order, on the first rank.
template <class Value>
std::vector<Value> gatherSelection(const ModelField& field, const std::vector<Value>& slab,
                                   const Selection& box) {
  std::vector<Value> own;
  for (Index i = 0; i < box.count[0]; ++i) {
    const Index plane = box.first[0] + i * box.stride[0];
    if (!field.planes.holds(plane)) continue;
    for (Index j = 0; j < box.count[1]; ++j) {
      const Index row = (plane - field.planes.first) * field.grid.size[1] + box.first[1] + j * box.stride[1];
      for (Index k = 0; k < box.count[2]; ++k)
        own.push_back(slab[row * field.grid.size[2] + box.first[2] + k * box.stride[2]]);
    }
  }
  return gatheredOnFirst(field.comm, own);
}

}  // namespace helmholtz
