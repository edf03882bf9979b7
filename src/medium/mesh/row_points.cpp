#include "medium/mesh/row_points.hpp"

#include <cmath>

namespace pseudodiff {

namespace {

// An axis this much shorter than the longest is flat but for rounding.
constexpr double flatShare = 1e-10;

}  // namespace

RowPoints::RowPoints(const AssembledMatrix& matrix, std::vector<Position> own, const char* origin)
    : comm_(matrix.comm()),
      firstRow_(matrix.firstRow()),
      rows_(matrix.localSize()),
      origin_(origin),
      points_(std::move(own)) {
  const auto broken = std::count_if(points_.begin(), points_.end(), [](const Position& point) {
    return !std::isfinite(point[0] + point[1] + point[2]);
  });
  const double total = reduced(comm_, MPI_SUM, static_cast<double>(broken));
  require(total == 0, PETSC_ERR_FP, static_cast<Index>(total), " of the coordinates from ", origin,
          " are NaN or infinite. Mend them.");
  placeInBox();

  for (Index row = firstRow_; row < firstRow_ + rows_; ++row)
    matrix.forEachEntry(row, [&](Index column, Complex) {
      if (column < firstRow_ || column >= firstRow_ + rows_) ghosts_.push_back(static_cast<PetscInt>(column));
    });
  std::sort(ghosts_.begin(), ghosts_.end());
  ghosts_.erase(std::unique(ghosts_.begin(), ghosts_.end()), ghosts_.end());
  appendGhosts(points_);
}

RowPoints RowPoints::atRest(const Position& carrier, const std::array<Position, 3>& stretch) const {
  RowPoints moved = *this;
  for (Position& point : moved.points_) {
    moved.carrier_.push_back(std::polar(1.0, dotProduct(carrier, point)));
    point = {dotProduct(stretch[0], point), dotProduct(stretch[1], point), dotProduct(stretch[2], point)};
  }
  const auto [corner, lengths] = moved.bounds();
  moved.extent_ = lengths;
  for (Position& point : moved.points_)
    for (int axis = 0; axis < 3; ++axis) point[axis] -= corner[axis];
  return moved;
}

std::pair<Position, Position> RowPoints::bounds() const {
  std::vector<double> most(6, -HUGE_VAL);  // of minus the positions, then of themselves
  for (const Position& point : points_)
    for (int axis = 0; axis < 3; ++axis) {
      most[axis] = std::max(most[axis], -point[axis]);
      most[3 + axis] = std::max(most[3 + axis], point[axis]);
    }
  reduceInPlace(comm_, MPI_MAX, most);
  return {{-most[0], -most[1], -most[2]}, {most[0] + most[3], most[1] + most[4], most[2] + most[5]}};
}

void RowPoints::placeInBox() {
  const auto [corner, lengths] = bounds();
  const double longest = *std::max_element(lengths.begin(), lengths.end());
  require(longest > 0, PETSC_ERR_ARG_WRONG, "The coordinates from ", origin_,
          " are all equal. Give each unknown its own position.");

  std::vector<int> kept;
  for (int axis = 0; axis < 3; ++axis)
    if (lengths[axis] > flatShare * longest) kept.push_back(axis);
  for (const int hostAxis : kept) {
    const int axis = shapeAxis(static_cast<int>(kept.size()), dimension());
    axes_.push_back(axis);
    names_[axis] = "xyz"[hostAxis];
    extent_[axis] = lengths[hostAxis];
  }
  for (Position& point : points_) {
    Position placed{};
    for (int i = 0; i < dimension(); ++i) placed[axes_[i]] = point[kept[i]] - corner[kept[i]];
    point = placed;
  }
}

}  // namespace pseudodiff
