// What users read off a field: its peaks, the focus's widths, intensity and absorbed power.
#pragma once

#include "simulation/problem/problem.hpp"
#include "simulation/resampling/model_field.hpp"

namespace helmholtz {

// Positions and directions are in the user's coordinates.
struct MaterialPeak {
  std::string material;
  double pressure = 0;  // Pa
  std::vector<double> position;
  double intensity = 0;  // W/m2
};

struct Focus {
  double pressure = 0;  // Pa
  std::vector<double> position;
  // At half the peak's amplitude, by axis. NaN where the model ends first.
  std::vector<double> widths;
  double intensity = 0;      // W/m2, at the peak
  double absorbedPower = 0;  // W; per metre in 2D, and per square metre in 1D
  double peakHeating = 0;    // W/m3, anywhere in the model
  // The same widths along the focus's own axes, longest first, and those axes. Empty if the peak is a point
  // source.
  std::vector<double> beamWidths = {};
  std::vector<std::vector<double>> beamAxes = {};
  // These two are empty in a medium whose materials have no names.
  std::string material = {};
  std::vector<MaterialPeak> byMaterial = {};
};

// The pressure in MPa over the root of the frequency in MHz. Nothing below ultrasound, or of a pressure
// that is not the whole.
std::optional<double> mechanicalIndex(const Problem& problem, double pressure, double frequency);

// Collective. `slab` is this rank's part of the solver's `grid`, and `field` the same pressure on the
// model's. Also zeroes `field` in air, where interpolation leaves ripples, and fills its impedance.
Focus measureFocus(const Problem& problem, Index shot, double frequency, const SourceGrid& grid,
                   const Complex* slab, ModelField& field);

}  // namespace helmholtz
