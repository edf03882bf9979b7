// Where a medium jumps.
#pragma once

#include "pictures/canvas.hpp"
#include "pictures/pictures.hpp"

namespace helmholtz {

// The places of the jumps along a line, in units of samples.
std::vector<double> interfacesOf(const Section& line);

// Lines along the jumps of a plane, in units of samples.
std::vector<Polyline> outlineOf(const Section& section);

}  // namespace helmholtz
