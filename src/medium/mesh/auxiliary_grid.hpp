// The regular grid that is laid over a mesh. It ends at the box's walls, and in a PML elsewhere.
#pragma once

#include "medium/mesh/faces.hpp"

namespace pseudodiff {

struct AuxiliaryGrid {
  Slabs slabs;
  std::array<MediumAxis, 3> axes;  // cell-centred
  Position corner{}, spacing{};    // point i of an axis lies at corner + (i + 1/2) spacing

  Position positionOf(const Shape& point) const;
};

// Collective. Throws BeyondGrid for a mesh that fills too little of its box for a grid of about `step`.
void requireAffordableGrid(const AssembledMatrix& matrix, const RowPoints& points, double step);

// `wavenumber` is a typical one, for the strength of the grid's own PML.
AuxiliaryGrid gridOver(MPI_Comm comm, const MeshBox& box, double step, double wavenumber, double lossSign);

}  // namespace pseudodiff
