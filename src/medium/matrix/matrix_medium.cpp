#include "medium/matrix/matrix_medium.hpp"

#include <algorithm>

#include "medium/matrix/compact_pml.hpp"
#include "medium/matrix/layers.hpp"
#include "medium/matrix/scales.hpp"
#include "medium/matrix/shear.hpp"
#include "medium/matrix/walls.hpp"

namespace pseudodiff {

namespace {

// Pure upwind transport has 0.5.
constexpr double mostMisfit = 0.45;
// The mean stencil of higher-order elements preconditions their Laplacian, but its waves fall out of phase.
constexpr double mostWavelengthsOfElements = 2;
// Where something pins the constant, its eigenvalue is taken as this share of the lowest mode's.
constexpr double pinnedShare = 0.125;

End endBehind(const Wall& wall) { return wall.absorbingRows || wall.layer > 0 ? End::open : wall.kind; }

MediumAxis axisOfOutline(const AxisOutline& outline, std::vector<double> weights, double wavenumberSquared) {
  MediumAxis axis;
  axis.first = outline.first;
  axis.count = outline.count;
  axis.weights = std::move(weights);
  axis.stretch = outline.stretch;
  axis.mass = outline.mass;
  const auto& [low, high] = outline.walls;
  if (outline.periodic && (low.layer == 0 || high.layer == 0)) return axis;
  axis.low = endBehind(low);
  axis.high = endBehind(high);
  axis.behind = {low.absorbingRows ? End::open : low.kind, high.absorbingRows ? End::open : high.kind};
  // One transform has one centring. A misplaced Neumann wall costs more than a misplaced Dirichlet wall.
  const bool highDecides = axis.low == End::open || (axis.high == End::neumann && axis.low != End::neumann);
  axis.cellCentred = highDecides ? high.cellCentred : low.cellCentred;
  if (axis.low == End::open && axis.high == End::open) axis.cellCentred = false;
  if (axis.count == 1 && (axis.low == End::neumann || axis.high == End::neumann)) axis.cellCentred = true;
  if (low.absorbingRows || high.absorbingRows)
    axis.padding = paddingBehindAbsorbingRows(axis, wavenumberSquared);
  return axis;
}

// The square of the lowest wavenumber that fits the grid.
double lowestMode(const Outline& outline, const MeanStencil& stencil) {
  double lowest = HUGE_VAL;
  for (int index = 0; index < 3; ++index)
    if (const AxisOutline& axis = outline.axes[index]; axis.reach > 0)
      lowest = std::min(
          lowest, std::pow(pi / static_cast<double>(axis.count), 2) * stencil.inverseSpacingSquared(index));
  return lowest;
}

struct WavenumberSummary {
  double meanSquared, mostSquared;  // of the real parts
  bool allZero;
};

WavenumberSummary summaryOf(const Medium& medium) {
  std::vector<double> sums(3);
  double most = -HUGE_VAL;
  medium.forEachUnknown([&](Index local) {
    most = std::max(most, std::real(medium.wavenumberSquared[local]));
    sums[0] += 1;
    sums[1] += std::real(medium.wavenumberSquared[local]);
    sums[2] += medium.wavenumberSquared[local] != 0.0;
  });
  reduceInPlace(medium.slabs().comm(), MPI_SUM, sums);
  return {sums[1] / sums[0], reduced(medium.slabs().comm(), MPI_MAX, most), sums[2] == 0};
}

bool holdsConstants(const Medium& medium) {
  const auto isFree = [](End end) { return end == End::periodic || end == End::neumann; };
  return std::all_of(medium.axes.begin(), medium.axes.end(),
                     [&](const MediumAxis& axis) { return isFree(axis.low) && isFree(axis.high); });
}

std::string wallText(const AxisOutline& axis, int side) {
  const Wall& wall = axis.walls[side];
  if (wall.layer > 0) {
    const bool stretched = !axis.stretch.empty() && axis.stretch[axis.atDepth(side, 0)] != 1.0;
    return joined(stretched ? "PML" : "sponge", " of ", wall.layer, " points");
  }
  if (axis.periodic) return "periodic";
  if (wall.absorbingRows) return "absorbing rows";
  return joined(wall.cellCentred ? "cell-centred " : "",
                wall.kind == End::dirichlet ? "Dirichlet" : "Neumann");
}

std::vector<std::string> describeMatrix(const HostGrid& grid, const Outline& outline, const Medium& medium,
                                        const RowTraits& traits) {
  std::vector<std::string> lines{joined("matrix: ", traits.symmetric ? "symmetric" : "not symmetric",
                                        ", misfit to one stencil ",
                                        std::round(std::abs(traits.misfit) * 1000) / 1000,
                                        medium.timeSign > 0 ? ", time as exp(+i omega t)" : "")};
  for (int hostAxis = 0; hostAxis < grid.dimension(); ++hostAxis) {
    const int index = grid.placeOf(hostAxis);
    if (index < 0) continue;
    const AxisOutline& axis = outline.axes[index];
    lines.push_back(joined("  ", "xyz"[hostAxis], ": ", grid.shape()[index], " points, reach ", axis.reach,
                           ", ", wallText(axis, 0), " to ", wallText(axis, 1)));
  }
  return lines;
}

MatrixReading readRows(const StencilRows& rows, const HostGrid& grid, Outline& outline, bool isReal,
                       bool needsSymmetry) {
  findPml(rows, outline);
  const MeanStencil stencil(rows, outline);
  findWalls(rows, stencil, outline);

  Medium medium;
  medium.layout = grid.map()->slabs();
  medium.hasRealFields = isReal;
  medium.cross = stencil.cross();
  const RowTraits traits = fitRows(rows, stencil, outline, medium);
  if (!(traits.misfit <= mostMisfit))
    refuseMatrix(
        "its rows are far from multiples of one symmetric stencil, as with strong advection, "
        "anisotropy that varies, or several unknowns per point",
        "Pass one unknown's Laplacian or Helmholtz part as the preconditioning matrix");

  const WavenumberSummary summary = summaryOf(medium);
  const double lowest = lowestMode(outline, stencil);
  const bool waves = summary.mostSquared > outline.dimension() * lowest;
  if (waves && !medium.hasRealFields) findSponges(medium, outline);
  for (int axis = 0; axis < 3; ++axis)
    medium.axes[axis] = axisOfOutline(outline.axes[axis], stencil.weights(axis), summary.meanSquared);
  readCrossTermsInPml(outline, medium);
  mendPmlCorners(medium);

  const bool dependsOnSymmetry = traits.symmetric && shareScales(medium, traits, waves, needsSymmetry);
  // A pinned point or a Robin wall fixes the constant, which the preconditioner must then not drop.
  if (summary.allZero && traits.leaks && holdsConstants(medium))
    std::fill(medium.wavenumberSquared.begin(), medium.wavenumberSquared.end(), -pinnedShare * lowest);
  std::vector<std::string> description = describeMatrix(grid, outline, medium, traits);
  const double wavenumber = std::sqrt(std::max(summary.meanSquared, 0.0));
  std::vector<double> lineShifts = lineShiftsOf(rows, outline, medium, wavenumber);
  return {std::move(medium),    std::move(description),      dependsOnSymmetry,
          traits.symmetric,     waves && outline.alternates, wavenumber / std::sqrt(lowest) / 2,
          std::move(lineShifts)};
}

}  // namespace

MatrixReading readMatrix(const AssembledMatrix& matrix, const HostGrid& grid, bool needsSymmetry) {
  StencilRows rows(matrix, grid);
  Outline outline = outlineOf(rows);
  if (!outline.alternates) return readRows(rows, grid, outline, matrix.isReal(), needsSymmetry);
  std::optional<MatrixReading> reading =
      unlessRefused([&] { return readRows(rows, grid, outline, matrix.isReal(), needsSymmetry); });
  if (!reading || reading->wavelengths > mostWavelengthsOfElements)
    refuseMatrix("its rows take turns between stencils, as those of quadratic or cubic elements do",
                 joined(giveCoordinates, ", or pass -pc_pseudodiff_coordinates FILE"));
  return std::move(*reading);
}

}  // namespace pseudodiff
