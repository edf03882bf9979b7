#include "preconditioner/sweeps/three_point_row.hpp"

#include <algorithm>

#include "tuning/interpolation.hpp"

namespace pseudodiff {

namespace {

// Nearer to pi the stencil's symbol levels off, and its inverse is no longer smooth.
constexpr double largestTabledPhase = 2.6;
// Linear interpolation then errs by a millionth of a radian per step.
constexpr int ratioIntervals = 256;

double squaredStepOf(const MediumAxis& axis, double phase) {
  return axis.symbol(phase) * axis.spacing() * axis.spacing();
}

}  // namespace

ThreePointRow::ThreePointRow(const MediumAxis& axis)
    : largest_(squaredStepOf(axis, largestTabledPhase)), ratios_{1} {
  for (int i = 1; i <= ratioIntervals; ++i) {
    const double kh2 = largest_ * i / ratioIntervals;
    double low = 0, high = largestTabledPhase;
    while (high - low > 1e-12) {
      const double middle = (low + high) / 2;
      (squaredStepOf(axis, middle) < kh2 ? low : high) = middle;
    }
    ratios_.push_back((2 - 2 * std::cos(low)) / kh2);
  }
}

double ThreePointRow::ratioAt(double kh2) const { return valueAt(ratios_, kh2 / largest_ * ratioIntervals); }

double ThreePointRow::phase(double kh2) const {
  return 2 * std::asin(std::sqrt(std::clamp(kh2 * ratioAt(kh2) / 4, 0.0, 1.0)));
}

Complex settledPivot(Complex mass) {
  // Rounding must not pick the wave that arrives.
  constexpr double leastLoss = 1e-9;
  mass += Complex(0, leastLoss * std::abs(mass.real()));
  const Complex diagonal = mass - 2.0, root = std::sqrt(mass * (mass - 4.0));
  return 2.0 / (std::norm(diagonal + root) >= std::norm(diagonal - root) ? diagonal + root : diagonal - root);
}

SweptRows::SweptRows(const Medium& medium, int index, Index meetingPlane) : meeting(meetingPlane) {
  const MediumAxis& axis = medium.axes[index];
  for (Index j = 0; j < axis.count; ++j)
    cell.push_back(axis.stretch.empty() ? 1.0 : inStandardTime(medium, axis.stretch[axis.first + j]));
  for (Index j = 0; j <= axis.count; ++j)
    coupling.push_back(2.0 / (cell[std::max<Index>(j - 1, 0)] + cell[std::min(j, axis.count - 1)]));
  for (Index j = 0; j < axis.count; ++j) offset.push_back(-coupling[j] - coupling[j + 1]);

  for (int side = 0; side < 2; ++side) {
    const End end = axis.outermost(side);
    const Index plane = side * (axis.count - 1), beyond = plane + side;
    // From a bare wall the pivots would never settle, but a PML in front of it makes them.
    if (!isWall(end) || (plane != meeting && cell[plane] == 1.0)) continue;
    if (axis.cellCentred) {
      offset[plane] += end == End::neumann ? coupling[beyond] : -coupling[beyond];
    } else if (end == End::neumann) {
      cell[plane] /= 2;
      offset[plane] += coupling[beyond];
    }
    coupling[beyond] = 0;
  }
}

}  // namespace pseudodiff
