// This rank's rows of an assembled matrix, seen as stencils on a grid.
#pragma once

#include "medium/assembled_matrix.hpp"
#include "medium/matrix/host_grid.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

// The farthest that a stencil may reach along an axis, in points.
inline constexpr Index maxReach = 8;

struct Coupling {
  Index column;
  Shape step;  // the short way, which may lead around the grid's ends
  Complex value;
};

struct StencilRow {
  Index global = 0, local = 0;
  Shape point{};
  Complex diagonal, sum;
  std::vector<Coupling> couplings;  // off the diagonal, up to maxReach
  bool reachesFar = false;

  bool isDecoupled() const { return couplings.empty() && !reachesFar; }
  // The coefficient of the second derivative along an axis, at unit spacing.
  Complex secondMoment(int axis) const {
    Complex sum = 0;
    for (const auto& [column, step, value] : couplings)
      sum += value * static_cast<double>(step[axis] * step[axis]);
    return sum / 2.0;
  }
};

class StencilRows {
 public:
  StencilRows(const AssembledMatrix& matrix, const HostGrid& grid) : matrix_(matrix), grid_(grid) {}

  MPI_Comm comm() const { return grid_.comm(); }
  const Shape& shape() const { return grid_.shape(); }
  Index localSize() const { return matrix_.localSize(); }
  const SlabMap& order() const { return *grid_.map(); }

  // Rows that their diagonal dwarfs count as decoupled, until this is called.
  void keepWeakCouplings() { dropsWeakCouplings_ = false; }

  // Calls visit(row) for this rank's rows for which wanted(point) holds.
  template <class Wanted, class Visit>
  void forEach(Wanted&& wanted, Visit&& visit) const {
    StencilRow row;
    HostGrid::Cursor cursor;
    for (row.local = 0; row.local < localSize(); ++row.local) {
      row.global = matrix_.firstRow() + row.local;
      row.point = grid_.locate(row.global, cursor);
      if (!wanted(row.point)) continue;
      read(row);
      visit(std::as_const(row));
    }
  }

  template <class Visit>
  void forEach(Visit&& visit) const {
    forEach([](const Shape&) { return true; }, visit);
  }

  // Thins a large grid out for an average, evenly in every plane and alike on any number of ranks.
  bool isSample(const Shape& point) const {
    return matrix_.size() < leastRowsToThin || (point[0] + point[1] + point[2]) % thinning == 0;
  }

 private:
  // A seventh of a large grid gives the same averages. A prime falls in step with few patterns.
  static constexpr Index leastRowsToThin = 100000, thinning = 7;

  void read(StencilRow& row) const;

  const AssembledMatrix& matrix_;
  const HostGrid& grid_;
  bool dropsWeakCouplings_ = true;
  mutable std::array<HostGrid::Cursor, 64> cursors_;  // one per entry of a row
};

}  // namespace pseudodiff
