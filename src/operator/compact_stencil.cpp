#include "operator/compact_stencil.hpp"

#include <memory>

namespace pseudodiff {

namespace {

// (k h)^2 at 3 points per wavelength. Beyond it the series below mean nothing.
constexpr double largestPhaseSquared = 4.4;

// These make waves exact along the axes, along the faces' diagonals and along the cells'.
double weightOnEdges(double kh2) { return 1.0 / 12 + kh2 / 240 + kh2 * kh2 / 6048; }
double weightOnFaces(double kh2) { return -(1.0 / 12 + kh2 / 90); }
constexpr double weightOnCells = 7.0 / 360;

// A set of axes, one bit for each.
using AxisSet = unsigned;
bool isAmong(int axis, AxisSet set) { return (set >> axis & 1U) != 0; }

template <class Visit>
void forEachSubset(AxisSet set, Visit&& visit) {
  for (AxisSet subset = 0; subset <= set; ++subset)
    if ((subset & ~set) == 0) visit(subset);
}

class CompactStencil {
 public:
  explicit CompactStencil(const Coefficients& c) : c_(c), own_(c.slabs().localSize()) {
    for (int axis = 0; axis < 3; ++axis) present_ |= c.axes[axis].present ? 1U << axis : 0;
    c.slabs().forEachPoint([&](Index local, const Shape& point) {
      const double root = rootAt(c, point);
      own_[local].stiffness = root == 0 ? NAN : std::real(c.wavenumberSquared[local]) / (root * root);
      for (int axis = 0; axis < 3; ++axis) {
        const auto buoyancy = c.axes[axis].present ? c.buoyancy(axis, point[2]) : ValuesView<double>();
        own_[local].density[axis] = buoyancy ? 1 / buoyancy[offsetInPlane(c, point)] : 1;
      }
    });
    c.halo().fetch(own_.data(), halo_);
  }

  void emitRow(const Shape& point, const EmitEntry& emit) const {
    std::array<Complex, 27> entries{};
    forEachSubset(present_, [&](AxisSet spanned) {
      if (spanned == 0) return;
      forEachSubset(spanned, [&](AxisSet backwards) {
        const Cell cell{point, spanned, backwards};
        const Complex weight = weightOf(cell);
        forEachSubset(spanned, [&](AxisSet far) {
          const Shape step = cell.stepTo(far);
          entries[13 + step[0] + 3 * step[1] + 9 * step[2]] += __builtin_parity(far) != 0 ? weight : -weight;
        });
      });
    });
    for (Index i = 0; i < sizeOf(entries); ++i) {
      if (entries[i] == 0.0) continue;
      const auto [column, sign] = imageOf(point, {i % 3 - 1, i / 3 % 3 - 1, i / 9 - 1});
      emit(column, sign * entries[i]);
    }
  }

 private:
  struct Sample {
    double stiffness;               // Re k^2 / rho; NaN at a held point
    std::array<double, 3> density;  // at the next midpoint of each axis
  };
  // An edge, a face or a cell of the grid that has a corner at `point`.
  struct Cell {
    Shape point;
    AxisSet spanned, backwards;

    Shape stepTo(AxisSet corner) const {
      Shape step{};
      for (int axis = 0; axis < 3; ++axis)
        if (isAmong(axis, corner)) step[axis] = isAmong(axis, backwards) ? -1 : 1;
      return step;
    }
  };

  std::pair<Shape, double> imageOf(Shape point, const Shape& step) const {
    double sign = 1;
    for (int axis = 0; axis < 3; ++axis) {
      const Image image = c_.axes[axis].pointImage(point[axis] + step[axis]);
      point[axis] = image.index, sign *= image.sign;
    }
    return {point, sign};
  }

  Index midpointOf(const Cell& cell, int axis) const {
    return c_.axes[axis].midpointImage(cell.point[axis] - (isAmong(axis, cell.backwards) ? 1 : 0)).index;
  }

  const Sample& sampleAt(const Shape& point) const {
    return c_.halo().plane(point[2], own_.data(), halo_)[offsetInPlane(c_, point)];
  }

  double meanStiffness(const Cell& cell) const {
    double sum = 0, count = 0;
    forEachSubset(cell.spanned, [&](AxisSet corner) {
      const double stiffness = sampleAt(imageOf(cell.point, cell.stepTo(corner)).first).stiffness;
      if (!std::isnan(stiffness)) sum += stiffness, ++count;
    });
    return count > 0 ? std::max(sum / count, 0.0) : 0;
  }

  // Over the cell's edges along one axis. A mean of the buoyancy could outweigh that of a dense edge.
  double meanDensity(const Cell& cell, int axis) const {
    double sum = 0, count = 0;
    forEachSubset(cell.spanned & ~(1U << axis), [&](AxisSet corner) {
      Shape edge = imageOf(cell.point, cell.stepTo(corner)).first;
      edge[axis] = midpointOf(cell, axis);
      sum += sampleAt(edge).density[axis], ++count;
    });
    return sum / count;
  }

  Complex weightOf(const Cell& cell) const {
    const int dimension = __builtin_popcount(cell.spanned);
    const double stiffness = meanStiffness(cell);
    Complex sum = 0, stretches = 1;
    for (int index = 0; index < 3; ++index) {
      if (!isAmong(index, cell.spanned)) continue;
      const OperatorAxis& axis = c_.axes[index];
      const Complex factor = axis.midpointFactor[midpointOf(cell, index)];
      const double density = meanDensity(cell, index), h2 = axis.spacing * axis.spacing;
      const double kh2 = std::min(stiffness * density * h2, largestPhaseSquared);
      // A PML stretches the derivatives, but not the share of k^2 that the edges take.
      const Complex share = dimension == 1   ? factor * factor + kh2 * weightOnEdges(kh2)
                            : dimension == 2 ? factor * factor * weightOnFaces(kh2)
                                             : factor * factor * weightOnCells;
      sum += share / (density * h2);
      stretches *= axis.pointFactor[cell.point[index]] / factor;
    }
    return sum * stretches;
  }

  const Coefficients& c_;
  AxisSet present_ = 0;
  std::vector<Sample> own_, halo_;
};

}  // namespace

OperatorStencil compactStencilOf(const Coefficients& coefficients) {
  return [stencil = std::make_shared<const CompactStencil>(coefficients)](
             const Shape& point, const EmitEntry& emit) { stencil->emitRow(point, emit); };
}

}  // namespace pseudodiff
