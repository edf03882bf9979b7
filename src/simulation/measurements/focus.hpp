// What users read off a field: its peak, the peak's widths, intensity and absorbed power.
#pragma once

#include "simulation/model/census.hpp"
#include "simulation/resampling/model_field.hpp"

namespace helmholtz {

// Where the peak is sought.
struct FocusRegion {
  std::array<Range, 3> box;
  std::vector<double> obliqueEnds;  // of a box in the user's coordinates that lies askew within `box`
  bool isEverywhere = true, inBrain = false;

  // `ends` holds a low and a high end by axis, from x on. With none, it starts at `fromX` if there is one.
  static FocusRegion between(const ModelGrid& grid, std::vector<double> ends, std::optional<double> fromX);
  bool boxHolds(const ModelGrid& grid, const Indices& sample) const;
  const char* name() const { return inBrain ? "brain" : isEverywhere ? "model" : "box"; }
};

struct Focus {
  double pressure = 0;           // Pa
  std::vector<double> position;  // in the user's coordinates
  // At half the peak's amplitude, by axis. NaN where the model ends first.
  std::vector<double> widths;
  double intensity = 0;      // W/m2, at the peak
  double absorbedPower = 0;  // W; per metre in 2D, and per square metre in 1D
  double peakHeating = 0;    // W/m3, anywhere in the model
};

// Collective; the result holds on the first rank. Also zeroes the field in air, where interpolation leaves
// ripples, and fills `field.impedance` if that has room. Without a `medium`, only the peak is measured.
Focus measureFocus(ModelField& field, const MaterialMap* medium, const ModelCensus& census, double frequency,
                   const FocusRegion& region);

}  // namespace helmholtz
