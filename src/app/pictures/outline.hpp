// Where a medium jumps.
#pragma once

#include "app/pictures/canvas.hpp"
#include "app/pictures/pictures.hpp"

namespace helmholtz {

// For each sample, whether the medium jumps between it and the next one along `axis`.
std::vector<bool> jumpsAlong(const Section& section, int axis);

// Lines along the jumps of a plane, in units of samples.
std::vector<Polyline> outlineOf(const Section& section);

}  // namespace helmholtz
