// Points and transducers, and their term s in rho div(1/rho grad p) + k^2 p = -s.
#pragma once

#include <functional>
#include <memory>
#include <string>

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

enum class SourceKind { point, piston, bowl, rectangle, plane };
const char* kindName(SourceKind kind);

struct PressurePlane;

// A transducer is a sheet of monopoles. In 2D a flat one is a strip and a bowl an arc.
struct Source {
  SourceKind kind = SourceKind::point;
  Position position{};  // of a point, a flat transducer's centre or a bowl's apex
  Position normal{};    // of a flat transducer, of any length
  Position focus{};     // a bowl's centre of curvature
  double aperture = 0;  // diameter
  double hole = 0;      // inner diameter of a ring
  // A point's s is amplitude * delta. A transducer's amplitude is its normal velocity in m/s.
  Complex amplitude = 1;
  double delay = 0;  // seconds
  // The sides of a rectangle or a plane, and the unit vectors along them. In 2D the height is 0.
  double width = 0, height = 0;
  Position widthAxis{}, heightAxis{};
  // A plane's pressure, which `amplitude` multiplies, and the wavenumber of the medium that it lies in.
  std::shared_ptr<const PressurePlane> measured = {};
  Complex wavenumber = 0;

  // As opposed to a transducer, whose s holds the density.
  bool isGivenAsTerm() const { return kind == SourceKind::point || kind == SourceKind::plane; }
  bool hasSides() const { return kind == SourceKind::rectangle || kind == SourceKind::plane; }
};

// Lays the width of a rectangle or plane along `side`. False if no part of that lies across the normal.
bool orient(Source& source, const Position& side);

// The source in other coordinates, to which its places go by `place` and its directions by `way`.
using PositionMap = std::function<Position(const Position&)>;
Source mapped(Source source, const PositionMap& place, const PositionMap& way);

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
