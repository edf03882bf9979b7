// Continues a field from a box of points out to the grid's ends.
#pragma once

#include "medium/medium.hpp"

namespace pseudodiff {

// The first and the last point of the box along each axis.
using PointRanges = std::array<std::pair<Index, Index>, 3>;

// Collective. Each point outside the box takes the value of the nearest one inside.
void extendFrom(const PointRanges& box, const Slabs& slabs, std::vector<Complex>& values);

// The box that no PML reaches into.
PointRanges outsidePml(const Medium& medium);

}  // namespace pseudodiff
