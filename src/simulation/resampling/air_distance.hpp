// How far the solver's points are from the air.
#pragma once

#include "simulation/model/census.hpp"

namespace helmholtz {

// In steps of the grid. No stencil reaches farther, so greater distances are cut to about this.
inline constexpr double airReach = 4;

// The share of air under a Gaussian tells the distance from a flat surface exactly, and smooths the stairs of
// the model's cells. Distances are negative in the air.
class AirDistance {
 public:
  AirDistance() = default;
  // For this rank's box and one point around it. Does not communicate.
  AirDistance(const MaterialMap& medium, const ModelCensus& census, const SourceGrid& grid);

  // The longest of the grid's steps.
  double step() const { return step_; }
  double at(const Indices& point) const { return values_[offsetOf(point)]; }
  // These two for points of the box itself.
  Position gradientAt(const Indices& point) const;
  // How fast the distance falls towards the best neighbour: about 1, unless the air is thinner than a step.
  double steepestFallAt(const Indices& point) const;

 private:
  void undoShrinking(double deviation);
  Index offsetOf(const Indices& point) const;

  SourceGrid padded_;
  double step_ = 0;
  std::vector<float> values_;
};

}  // namespace helmholtz
