// Recognises positions that are the points of a regular grid, in any order.
#pragma once

#include "medium/matrix/host_grid.hpp"
#include "medium/mesh/row_points.hpp"

namespace pseudodiff {

// Collective. Nothing if they are not. `points` must outlive the grid, but not its map.
std::optional<HostGrid> latticeOf(const AssembledMatrix& matrix, const RowPoints& points);

}  // namespace pseudodiff
