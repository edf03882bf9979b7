// A host's PML that does not follow the axes, such as one on a circle, a sphere or a cylinder.
#pragma once

#include "medium/mesh/row_moments.hpp"

namespace pseudodiff {

// Collective. If there is one, the rows in it are then `stretched`, and no others.
bool findCurvedLayer(const AssembledMatrix& matrix, const RowPoints& points, MeshRows& mesh);

}  // namespace pseudodiff
