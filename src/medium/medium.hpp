// All that the preconditioner knows about an operator:
//
//   A ~ diag(rowScale) (k^2 - S) diag(columnScale),
//
// where S has constant coefficients and stands for minus the Laplacian.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <functional>
#include <vector>

#include "grid/slabs.hpp"

namespace pseudodiff {

// A linear operator on complex fields, or its transpose without conjugation. `in` and `out` are distinct.
using FieldOperator = std::function<void(const Complex* in, Complex* out, bool transposed)>;

// Up to this contrast, the Laplacian stands well for div(1 / rho grad). Beyond it the rows are scaled, sweeps
// need Jacobi steps, and the node sum's passes go astray.
inline constexpr double strongDensityContrast = 3;

enum class End {
  periodic,
  dirichlet,
  neumann,
  open,  // waves leave, so the transform may be padded here
};

inline bool isWall(End end) { return end == End::dirichlet || end == End::neumann; }

// A compact stencil gives a share of k^2 to each neighbour, which a PML does not stretch. So what the axis
// loses there, 1 - 1 / stretch^2, is in proportion to 1 - share (k h)^2.
struct LayerMass {
  double share = 0;
  std::array<double, 2> kh2{};  // at which the stretch of the low and the high layer was read
  // What stands for 1 / stretch^2 in the cross terms, at each point of the whole axis; empty for the same.
  std::vector<Complex> inCrossTerms;
};

struct MediumAxis {
  // The points that are unknowns of the wave equation. All others must be among Medium::decoupled.
  Index first = 0;
  Index count = 1;
  End low = End::periodic;
  End high = End::periodic;
  // What the operator has behind an open end, low and high: a wall, the other end, or nothing known.
  std::array<End, 2> behind{End::open, End::open};
  bool cellCentred = false;  // where the walls lie: see SpectralAxis
  Index padding = 0;         // the least number of points to add beyond an open end
  // This axis's part of S is t(theta) = sum over j of weights[j - 1] 4 sin^2(j theta / 2). Three points
  // give {1 / h^2}, and an axis that is not there gives {}.
  std::vector<double> weights;
  // A PML's coordinate stretch at each point of the whole axis; empty for none.
  std::vector<Complex> stretch;
  LayerMass mass;
  // The same for the Im k^2 / k^2 of a sponge that Medium::wavenumberSquared leaves out.
  std::vector<double> sponge;

  // The step for which t(theta) tends to (theta / step)^2; infinite for an axis that is not there.
  double spacing() const;
  // t at `angle` radians per step.
  double symbol(double angle) const;
  double length() const { return spacing() * static_cast<double>(count); }
  // The end itself, or what lies behind it if it is open. Side 0 is the low one.
  End outermost(int side) const {
    const End end = side == 0 ? low : high;
    return end == End::open ? behind[side] : end;
  }
  bool isInLayer(Index point) const {
    return (!stretch.empty() && stretch[point] != 1.0) || (!sponge.empty() && sponge[point] > 0);
  }
  bool isOpen() const { return low == End::open || high == End::open; }
};

struct DecoupledRow {
  Index local;  // within this rank's slab
  Complex diagonal;
};

// Calls visit(row) for those of the rising `rows` that lie among `count` points from `first` on.
template <class Visit>
void forEachAmong(const std::vector<DecoupledRow>& rows, Index first, Index count, Visit&& visit) {
  auto row = std::partition_point(rows.begin(), rows.end(), [&](const auto& r) { return r.local < first; });
  for (; row != rows.end() && row->local < first + count; ++row) visit(*row);
}

// Arrays hold one value per point of this rank's slab. Everything else is the same on all ranks.
struct Medium {
  Slabs layout;
  std::array<MediumAxis, 3> axes;  // as in a Shape
  // Compact stencils: S = tx + ty + tz + cross . (tx ty, tx tz, ty tz, tx ty tz).
  std::array<double, 4> cross{};
  // Exactly zero for a Poisson problem, so that a null space is recognised.
  std::vector<Complex> wavenumberSquared;
  std::vector<Complex> rowScale;        // empty for 1
  std::vector<Complex> columnScale;     // empty for 1
  std::vector<DecoupledRow> decoupled;  // rows that hold only a diagonal, by rising index
  double timeSign = -1;                 // as in exp(timeSign i omega t)
  bool rowScaleIsSpeedSquared = false;  // the paper's form, c^2 Laplacian + omega^2 + i omega a
  double densityContrast = 1;           // largest over smallest, in a div(1 / rho grad) that S stands for
  bool hasRealFields = false;           // the host keeps only the real part of a result
  bool hasFactoredEdges = false;        // a direct solve follows along absorbing rows
  bool isOwnOperator = false;

  const Slabs& slabs() const { return layout; }
  bool isVolume() const { return !axes[1].weights.empty(); }
  // The sign that loss gives to Im k^2.
  double lossSign() const { return -timeSign; }
  double spongeAt(const Shape& point) const {
    double sum = 0;
    for (int axis = 0; axis < 3; ++axis)
      sum += axes[axis].sponge.empty() ? 0 : axes[axis].sponge[point[axis]];
    return sum;
  }
  // The paper's c^2 at a point. An operator in another form is read with omega = 1.
  Complex speedSquared(Index local) const;
  // The sum of 1 / spacing^2. S and k^2 are divided by it, so that single precision holds them in any units.
  double symbolUnit() const;

  // Calls visit(local index) for this rank's points that are not decoupled.
  template <class Visit>
  void forEachUnknown(Visit&& visit) const {
    Index local = 0;
    for (const DecoupledRow& row : decoupled) {
      for (; local < row.local; ++local) visit(local);
      ++local;
    }
    for (const Index size = slabs().localSize(); local < size; ++local) visit(local);
  }
};

// The points that let waves fade beyond an end with absorbing rows, for a typical k^2.
Index paddingBehindAbsorbingRows(const MediumAxis& axis, double wavenumberSquared);

}  // namespace pseudodiff
