// A plane of measured pressure, as a source that continues the wave to one side.
#pragma once

#include <optional>
#include <string>

#include "simulation/sources/source.hpp"

namespace helmholtz {

struct PressurePlane {
  // Along the source's width, then its height. The line of a 2D model has one sample in height.
  std::array<Index, 2> count{1, 1};
  std::array<double, 2> spacing{};
  std::vector<Complex> pressure;  // Pa, in C order
};

struct PressurePlaneInputs {
  std::string file;                      // an array, or a table of positions and values
  std::optional<std::string> phaseFile;  // radians, beside an array of amplitudes
  std::vector<double> spacing;           // in place of an array's own
  double metresPerUnit = 1;              // of a table's bare lengths
  bool conjugate = false;                // The file has time as exp(+i omega t).
  Position centre{}, normal{};
  std::optional<Position> side;  // where its first axis points
};

Source readPressurePlane(const PressurePlaneInputs& inputs, int dimensions);

// Adds to `s` two sheets of monopoles, in the plane and just behind it, whose waves cancel backwards and sum
// to `factor` times the plane's pressure forwards. The medium is taken to be uniform there.
void addPressurePlane(const SourceGrid& grid, const Source& plane, Complex factor, Complex* s);

}  // namespace helmholtz
