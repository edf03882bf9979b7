// The surface of a model's air, where it lies between the solver's points. All is collective.
#pragma once

#include "simulation/resampling/air_mirror.hpp"

namespace helmholtz {

// A point that takes the place of a source or a receiver, in part.
struct StandIn {
  Index original = 0;
  Position position{};
  double weight = 0;
};

class AirSurface {
 public:
  AirSurface(const MaterialMap& medium, const ModelCensus& census, const SourceGrid& grid);

  // Fills this rank's slab with what MatHelmholtzSetSurface takes. Air that is thinner than a step could pass
  // between the points, and is moved onto the nearest.
  void storeDistances(Complex* slab) const;

  // A shallow point has two deeper ones, which keep its strength in proportion to its depth. Any other has
  // itself, with no weight if it lies in the air.
  std::vector<StandIn> standInsFor(const std::vector<Position>& positions) const;
  const AirMirror& mirror() const { return mirror_; }

  // Makes a pressure fit for interpolation up to the surface.
  void extend(Complex* pressure) const { mirror_.extend(pressure); }
  // Makes a source near the surface radiate as it should. One that reaches well into the air is left to be
  // cut off there, and false is returned.
  bool fold(Complex* source) const;

 private:
  SourceGrid grid_;
  AirDistance distance_;
  AirMirror mirror_;
};

// The share of the surface that belongs to air thinner than a step.
double thinAirShare(const MaterialMap& medium, const ModelCensus& census, const SourceGrid& grid);

}  // namespace helmholtz
