#include "simulation/problem/focus_region.hpp"

#include "simulation/model/sheared_grid.hpp"

namespace helmholtz {

FocusRegion FocusRegion::between(const ModelGrid& grid, std::vector<double> ends,
                                 std::optional<double> fromX) {
  if (ends.empty() && fromX && *fromX < grid.coordinate(0, grid.size[0] - 1)) ends = {*fromX, HUGE_VAL};
  FocusRegion region;
  region.kind = ends.empty() ? Kind::model : Kind::box;
  region.box = ShearedGrid{grid}.samplesWithin(ends, "-focus_box");
  if (!grid.frame.isAligned()) region.obliqueEnds = ends;
  return region;
}

bool FocusRegion::holds(const ModelGrid& grid, const Indices& sample, const Material& material) const {
  if (kind != Kind::box)
    return kind == Kind::brain ? material.isBrain : kind == Kind::model || !material.isBone;
  if (!box[0].holds(sample[0]) || !box[1].holds(sample[1]) || !box[2].holds(sample[2])) return false;
  if (obliqueEnds.empty()) return true;
  const Position at = grid.frame.toUser(grid.positionOf(sample));
  for (std::size_t i = 0; 2 * i < obliqueEnds.size(); ++i)
    if (at[i] < obliqueEnds[2 * i] || at[i] > obliqueEnds[2 * i + 1]) return false;
  return true;
}

}  // namespace helmholtz
