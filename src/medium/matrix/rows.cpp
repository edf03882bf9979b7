#include "medium/matrix/rows.hpp"

namespace pseudodiff {

void StencilRows::read(StencilRow& row) const {
  row.couplings.clear();
  row.diagonal = row.sum = 0;
  row.reachesFar = false;
  std::size_t slot = 0;
  double squares = 0;
  matrix_.forEachEntry(row.global, [&](Index column, Complex value) {
    row.sum += value;
    if (column == row.global) {
      row.diagonal = value;
      return;
    }
    Shape step = grid_.locate(column, cursors_[slot++ % cursors_.size()]);
    bool near = true;
    for (int axis = 0; axis < 3; ++axis) {
      step[axis] -= row.point[axis];
      if (2 * std::abs(step[axis]) > shape()[axis])
        step[axis] += step[axis] > 0 ? -shape()[axis] : shape()[axis];
      near = near && std::abs(step[axis]) <= maxReach;
    }
    if (near)
      row.couplings.push_back({column, step, value});
    else
      row.reachesFar = true;
    squares += std::norm(value);
  });
  if (dropsWeakCouplings_ && squares < penaltyRatio * penaltyRatio * std::norm(row.diagonal)) {
    row.couplings.clear();
    row.reachesFar = false;
  }
}

}  // namespace pseudodiff
