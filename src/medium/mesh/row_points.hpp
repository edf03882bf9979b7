// The positions of this rank's rows and of all columns that they touch.
#pragma once

#include <algorithm>

#include "grid/fetch.hpp"
#include "grid/slabs.hpp"
#include "medium/mesh/positions.hpp"

namespace pseudodiff {

// Positions are along the axes of a Shape, count from the low corner of their box, and are 0 along absent
// axes.
class RowPoints {
 public:
  // Collective. `own` is along the host's axes. Throws if it is not finite, or all one point.
  RowPoints(const AssembledMatrix& matrix, std::vector<Position> own, const char* origin);

  // Collective. Where a flow's waves are those of a fluid at rest: at positions times the matrix `stretch`,
  // and with a factor exp(i carrier . x) taken out.
  RowPoints atRest(const Position& carrier, const std::array<Position, 3>& stretch) const;

  int dimension() const { return static_cast<int>(axes_.size()); }
  // The Shape's axes along which the points spread. The host's flat axes are dropped.
  const std::vector<int>& axes() const { return axes_; }
  char nameOf(int axis) const { return names_[axis]; }
  const Position& extent() const { return extent_; }
  const char* origin() const { return origin_; }

  // This rank's rows come first, and then the other ranks' columns.
  Index slotOf(Index column) const {
    if (column >= firstRow_ && column < firstRow_ + rows_) return column - firstRow_;
    return rows_ + (std::lower_bound(ghosts_.begin(), ghosts_.end(), column) - ghosts_.begin());
  }
  const Position& operator[](Index slot) const { return points_[slot]; }
  Position offset(Index row, Index column) const {
    const Position &from = points_[row], &to = points_[slotOf(column)];
    return {to[0] - from[0], to[1] - from[1], to[2] - from[2]};
  }

  // That factor, by slot; empty for none.
  const std::vector<Complex>& carrier() const { return carrier_; }

  // Calls visit(column, offset, value) for the entries of one of this rank's rows, without the carrier.
  template <class Visit>
  void forEachCoupling(const AssembledMatrix& matrix, Index local, Visit&& visit) const {
    matrix.forEachEntry(firstRow_ + local, [&](Index column, Complex value) {
      if (!carrier_.empty()) value *= std::conj(carrier_[local]) * carrier_[slotOf(column)];
      visit(column, offset(local, column), value);
    });
  }

  // Collective. From one value per row to one per slot.
  template <class Value>
  void appendGhosts(std::vector<Value>& values) const {
    const std::vector<Value> fetched = fetchEntries(comm_, values, ghosts_);
    values.insert(values.end(), fetched.begin(), fetched.end());
  }

 private:
  // Collective. The box's low corner and its lengths.
  std::pair<Position, Position> bounds() const;
  void placeInBox();

  MPI_Comm comm_;
  Index firstRow_, rows_;
  const char* origin_;
  std::vector<Position> points_;
  std::vector<Complex> carrier_;
  std::vector<PetscInt> ghosts_;  // rising
  std::vector<int> axes_;
  std::array<char, 3> names_{};
  Position extent_{};
};

}  // namespace pseudodiff
