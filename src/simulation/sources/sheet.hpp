// A transducer's surface as quadrature points.
#pragma once

#include "simulation/sources/source.hpp"

namespace helmholtz {

// The unit vector that a transducer faces along.
Position facing(const Source& transducer);

struct Patch {
  Position position;
  double area;  // a length in 2D, and 1 in 1D
};

// Integrates any field that a grid of spacing `step` can hold.
std::vector<Patch> patchesOf(const Source& transducer, int dimensions, double step);

// For a picture: a point as itself, and a transducer as its rims and a few lines from rim to rim.
std::vector<std::vector<Position>> linesOf(const Source& source, int dimensions);

}  // namespace helmholtz
