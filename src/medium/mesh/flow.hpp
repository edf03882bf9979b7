// A flow in a finite-element matrix, and the change of Prandtl, Glauert and Lorentz that removes a uniform
// one.
//
// With the Mach vector M, the rows' symbol is xi . T xi + 2 k M . xi - k^2, where T = I - M M'. Its waves lie
// on an ellipsoid, which a phase factor moves to the origin and a stretch of the positions makes a sphere.
#pragma once

#include "medium/mesh/row_points.hpp"

namespace pseudodiff {

struct UniformFlow {
  double mach = 0;
  Position carrier{};                 // the wave vector of the phase factor
  std::array<Position, 3> stretch{};  // the matrix T^(-1/2), by rows
};

struct Flow {
  std::optional<UniformFlow> mean;  // none if it is too slow to matter, or not subsonic
  // What is left without that: its mean size, and the radians by which this moves a wave across the box.
  double machLeft = 0, phaseLeft = 0;
};

// Collective. All zero for a fluid at rest.
Flow flowOf(const AssembledMatrix& matrix, const RowPoints& points);

}  // namespace pseudodiff
