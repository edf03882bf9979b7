// Points and transducers, and their term s in rho div(1/rho grad p) + k^2 p = -s.
#pragma once

#include <string>

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

enum class SourceKind { point, piston, bowl };

// A transducer is a sheet of monopoles. In 2D a piston is a strip and a bowl an arc.
struct Source {
  SourceKind kind = SourceKind::point;
  Position position{};  // of a point, a piston's centre or a bowl's apex
  Position normal{};    // of a piston, of any length
  Position focus{};     // a bowl's centre of curvature
  double aperture = 0;  // diameter
  double hole = 0;      // inner diameter of a ring
  // A point's s is amplitude * delta. A transducer's amplitude is its normal velocity in m/s.
  Complex amplitude = 1;
  double delay = 0;  // seconds
};

// Throws an InputError that starts with `name` if the source has no such shape.
void checkSource(const Source& source, int dimensions, const std::string& name);

// The smallest box around a checked source. It means nothing on axes that the grid lacks.
struct SourceExtent {
  Position low, high;
};
SourceExtent extentOf(const Source& source);

// Adds checked sources to `s`, in a medium of one density. Where it varies, spread s / rho with a density of
// 1 and scale by rho afterwards: that keeps sources reciprocal to receivers.
void addSources(const SourceGrid& grid, const std::vector<Source>& sources, double omega, double density,
                Complex* s);

}  // namespace helmholtz
