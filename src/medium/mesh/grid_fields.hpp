// k^2 and the coefficient b on the auxiliary grid, from the rows' moments.
#pragma once

#include "medium/mesh/transfer.hpp"

namespace pseudodiff {

struct MeshOnGrid {
  const AssembledMatrix& matrix;
  const RowPoints& points;
  const MeshRows& mesh;
  const MeshBox& box;
  const AuxiliaryGrid& grid;
  Transfer& transfer;
};

// Collective. Fills the wavenumbers and the scales of a medium that has its axes and its sign of time.
void readGridFields(const MeshOnGrid& source, Medium& medium);

}  // namespace pseudodiff
