// The rows of a 2D matrix that are solved directly, because waves reflect there in ways that the method on
// the grid does not know: in pockets, along edges, and in a margin around both, where added loss lets waves
// leave.
#pragma once

#include "medium/assembled_matrix.hpp"
#include "medium/direct/wave_image.hpp"

namespace pseudodiff {

struct RowSite {
  GridPlace place;
  bool isEdge;  // on a boundary that is no wall or PML of the grid
};

struct DirectRegion {
  std::vector<Index> rows;      // those of this rank, rising
  std::vector<Complex> losses;  // to add to their diagonals
  // These are the same on all ranks.
  double share = 0;
  bool hasEdges = false, hasPockets = false;
};

// Collective. `sites` gives one for each of this rank's rows, and is called only for waves in 2D. Nothing if
// no rows need it, or too many, or if there is no pocket and `edgesAlone` is false.
std::optional<DirectRegion> findDirectRegion(const AssembledMatrix& matrix, const Medium& medium,
                                             bool edgesAlone,
                                             const std::function<std::vector<RowSite>()>& sites);

}  // namespace pseudodiff
