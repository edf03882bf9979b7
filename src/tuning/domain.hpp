// The grids that the transforms run on: the medium's unknowns, padded at open ends, and a coarser one.
#pragma once

#include "medium/medium.hpp"
#include "spectral/slab_transform.hpp"

namespace pseudodiff {

struct Domain {
  TransformLayout fine;
  // The node sum runs here. Each rank's modes are the first of its fine ones, so they move without messages.
  TransformLayout coarse;
  Shape offset{};  // of the first unknown on the fine grid

  bool coarsens() const { return !(coarse.axes == fine.axes); }
  bool operator==(const Domain& other) const {
    return fine == other.fine && coarse == other.coarse && offset == other.offset;
  }
};

// The fine grid's axis.
SpectralAxis spectralAxisOf(const MediumAxis& axis);

// The coarse grid's step is at most `coarseStep`; 0 keeps it as the fine one.
Domain domainOf(const Medium& medium, double coarseStep);

}  // namespace pseudodiff
