#include "medium/matrix/row_fits.hpp"

#include <algorithm>

#include "medium/asymmetry.hpp"
#include "medium/matrix/extension.hpp"
#include "medium/matrix/walls.hpp"

namespace pseudodiff {

namespace {

double steepestStepSquared(const StencilRow& row) {
  std::array<std::array<double, 2>, 3> sizes{};
  for (const auto& [column, step, value] : row.couplings) {
    if (std::abs(step[0]) + std::abs(step[1]) + std::abs(step[2]) != 1) continue;
    const int axis = step[0] != 0 ? 0 : step[1] != 0 ? 1 : 2;
    sizes[axis][step[axis] > 0 ? 1 : 0] = std::norm(value);
  }
  double steepest = 1;
  for (const auto& [low, high] : sizes)
    if (low > 0 && high > 0 && low != high) steepest = std::max({steepest, low / high, high / low});
  return steepest;
}

class RowFitter {
 public:
  RowFitter(const MeanStencil& stencil, const Outline& outline, Index rows)
      : scales(rows, 1), wavenumbersSquared(rows), diagonals(rows), stencil_(stencil), outline_(outline) {}

  void add(const StencilRow& row) {
    if (row.isDecoupled()) {
      diagonals[row.local] = row.diagonal;
      sums_.leaks += outline_.holds(row.point);
      return;
    }
    const RowFit fit = stencil_.fit(row, outline_);
    const bool interior = outline_.isInterior(row.point);
    const Complex scale = interior ? fit.scale : conditionScale(row, stencil_, outline_).value_or(fit.scale);
    scales[row.local] = scale;
    wavenumbersSquared[row.local] = fit.wavenumberSquared;
    sums_.leaks += fit.wavenumberSquaredFromSum != 0.0;
    sums_.loss += (row.sum / scale).imag();
    addAsymmetry(row, interior);
    if (interior) addInterior(row, fit);
  }

  RowTraits finish(MPI_Comm comm) {
    sumOverRanks(comm, &sums_);
    // Beside a hole, the absent neighbours are either zero or mirrored. The right reading is unremarkable.
    const Complex usual = sums_.wavenumberSquared.value();
    for (const auto& [local, fromSum] : besideHoles_)
      if (std::abs(fromSum - usual) < std::abs(wavenumbersSquared[local] - usual))
        wavenumbersSquared[local] = fromSum;
    // The rows at an end may copy their wavenumber from a hole.
    for (Index local = 0; local < sizeOf(diagonals); ++local)
      if (diagonals[local] != 0.0) wavenumbersSquared[local] = usual;
    return {sums_.misfit.value().real(), sums_.asymmetry.isRounding(), sums_.leaks > 0,
            std::sqrt(reduced(comm, MPI_MAX, steepestSquared_))};
  }

  // After finish. A PML outweighs the medium's own loss.
  double timeSign() const {
    double stretch = 0;
    for (const AxisOutline& axis : outline_.axes)
      for (const Complex factor : axis.stretch) stretch += factor.imag();
    return (stretch != 0 ? stretch : sums_.loss) < 0 ? 1 : -1;
  }

  std::vector<Complex> scales, wavenumbersSquared, diagonals;  // by row; the last only if decoupled

 private:
  void addAsymmetry(const StencilRow& row, bool interior) {
    for (const auto& [column, step, value] : row.couplings) {
      const Shape to{row.point[0] + step[0], row.point[1] + step[1], row.point[2] + step[2]};
      if (!interior && !outline_.holds(to)) continue;
      sums_.asymmetry.add(row.global, column, value);
    }
  }

  void addInterior(const StencilRow& row, const RowFit& fit) {
    if (fit.wavenumberSquared == fit.wavenumberSquaredFromSum)
      sums_.wavenumberSquared.add(fit.wavenumberSquared);
    else
      besideHoles_.emplace_back(row.local, fit.wavenumberSquaredFromSum);
    if (outline_.isInLayer(row.point)) return;
    sums_.misfit.add(1 - (1 - fit.misfit) * fit.stencilSquares / stencil_.squares());
    steepestSquared_ = std::max(steepestSquared_, steepestStepSquared(row));
  }

  const MeanStencil& stencil_;
  const Outline& outline_;
  struct {
    Mean misfit, wavenumberSquared;
    Asymmetry asymmetry;
    double leaks = 0, loss = 0;
  } sums_;
  double steepestSquared_ = 1;
  std::vector<std::pair<Index, Complex>> besideHoles_;
};

// The sums of the rows near an end hold its boundary condition, so they take the nearest interior value.
void extendInterior(const Slabs& slabs, const Outline& outline, std::vector<Complex>& values) {
  PointRanges box;
  for (int index = 0; index < 3; ++index) {
    const AxisOutline& axis = outline.axes[index];
    box[index] = axis.periodic || !axis.hasInterior()
                     ? std::pair(Index{0}, slabs.shape()[index] - 1)
                     : std::pair(axis.first + axis.reach, axis.last() - axis.reach);
  }
  extendFrom(box, slabs, values);
}

}  // namespace

RowTraits fitRows(const StencilRows& rows, const MeanStencil& stencil, const Outline& outline,
                  Medium& medium) {
  RowFitter fitter(stencil, outline, rows.localSize());
  rows.forEach([&](const StencilRow& row) { fitter.add(row); });
  const RowTraits traits = fitter.finish(rows.comm());
  medium.timeSign = fitter.timeSign();

  const SlabMap& order = rows.order();
  medium.rowScale = order.toComplexSlab(std::move(fitter.scales));
  medium.wavenumberSquared = order.toComplexSlab(std::move(fitter.wavenumbersSquared));
  const std::vector<Complex> diagonals = order.toComplexSlab(std::move(fitter.diagonals));
  for (Index local = 0; local < sizeOf(diagonals); ++local)
    if (diagonals[local] != 0.0) medium.decoupled.push_back({local, diagonals[local]});
  extendInterior(medium.slabs(), outline, medium.wavenumberSquared);
  return traits;
}

}  // namespace pseudodiff
