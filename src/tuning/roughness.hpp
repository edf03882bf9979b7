// How fast the medium changes around each knot's points, measured on some lines through the grid.
#pragma once

#include "medium/medium.hpp"

namespace pseudodiff {

class Roughness {
 public:
  // Collective, and the same on all ranks. `levels` cover the slab, with NaN at decoupled points.
  Roughness(const Medium& medium, const std::vector<double>& levels, const std::vector<double>& knots);

  // The typical change of level over `distance` from the points of a knot, along the roughest axis.
  double change(Index knot, double distance) const;

 private:
  struct AlongAxis {
    double spacing;
    std::vector<std::vector<double>> changes;  // [knot][log2 of the distance in steps]
  };

  std::vector<AlongAxis> axes_;
};

}  // namespace pseudodiff
