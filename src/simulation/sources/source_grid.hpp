// What sources and receivers need to know of the solver's grid.
#pragma once

#include <pseudodiff/base.h>

#include <algorithm>
#include <array>
#include <vector>

#include "formats/box.hpp"
#include "support/position.hpp"

namespace helmholtz {

// In metres along the user's axes, and 0 on those that the grid lacks.
using pseudodiff::Position;

struct SourceAxis {
  Index size = 1;  // layers included
  double origin = 0, spacing = 1;
  std::array<PseudodiffBoundary, 2> faces{PSEUDODIFF_BOUNDARY_PERIODIC, PSEUDODIFF_BOUNDARY_PERIODIC};
  std::array<Index, 2> layerPoints{};
  Index first = 0, count = 1;            // this rank's points
  std::array<double, 2> leastStretch{};  // of each PML

  double coordinate(Index i) const { return origin + static_cast<double>(i) * spacing; }
  bool mirrors(int side) const {
    return faces[side] == PSEUDODIFF_BOUNDARY_FREE || faces[side] == PSEUDODIFF_BOUNDARY_RIGID;
  }
  bool periodic() const { return faces[0] == PSEUDODIFF_BOUNDARY_PERIODIC; }
};

// Arrays on it hold this rank's box in C order. Axes past `dimensions` keep their defaults.
struct SourceGrid {
  MPI_Comm comm = MPI_COMM_SELF;
  int dimensions = 0;
  std::array<SourceAxis, 3> axes;
  double largestWavenumber = 0;  // that the stencil is fitted to; 0 for the usual weights

  Index localSize() const { return axes[0].count * axes[1].count * axes[2].count; }

  double finestSpacing() const {
    double least = axes[0].spacing;
    for (int a = 1; a < dimensions; ++a) least = std::min(least, axes[a].spacing);
    return least;
  }

  // Calls visit(offset in the box, index along each axis of the whole grid).
  template <class Visit>
  void forEachPoint(Visit&& visit) const {
    Index offset = 0;
    for (Index i = axes[0].first; i < axes[0].first + axes[0].count; ++i)
      for (Index j = axes[1].first; j < axes[1].first + axes[1].count; ++j)
        for (Index k = axes[2].first; k < axes[2].first + axes[2].count; ++k)
          visit(offset++, std::array<Index, 3>{i, j, k});
  }

  Position positionOf(const std::array<Index, 3>& index) const {
    return {axes[0].coordinate(index[0]), axes[1].coordinate(index[1]), axes[2].coordinate(index[2])};
  }
};

}  // namespace helmholtz
