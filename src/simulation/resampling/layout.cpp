#include "simulation/resampling/layout.hpp"

#include "formats/input_error.hpp"
#include "simulation/sources/point_stencil.hpp"

namespace helmholtz {

namespace {

constexpr Index pmlPoints = 10, spongePoints = 40;
// A source on the model's edge reaches this far, and must stay out of the layer.
constexpr Index marginPoints = sincRadius - 1;
// A model of less than two wavelengths is still given this many steps.
constexpr double leastStepsAcross = 12;
// A wave that runs along a PML for a distance L comes back from an image at twice the depth D of the layer's
// end. The layer weakens it by 4 k sigma T D / L nepers, for a thickness T and a mean stretch sigma. So many
// leave under 1% in the whole field of a source in a corner.
constexpr double grazingNepers = 2.2;
// Up to this stretch a layer costs no iterations, so in 2D it grows thicker instead. The node sum stalls
// beyond.
constexpr double mildStretch = 1.2;
// In 3D thicker layers take too much memory. At this stretch the sweeps take half as long again.
constexpr double strongStretch = 3;

Index stepsOver(double length, double step) {
  return static_cast<Index>(std::clamp(std::ceil(length / step - 1e-6), 1.0, 1e15));
}

Index fastCount(Index least) {
  if (least > 10'000'000) return least;
  PetscInt size = 0;
  pseudodiff::check(PseudodiffGetFastSize(static_cast<PetscInt>(least), &size));
  return size;
}

// Periodic, or between two walls: the step must divide the length.
void fitClosedAxis(SourceAxis& axis, double length, bool native) {
  const Index walls = axis.periodic() ? 0 : 1, least = stepsOver(length, axis.spacing);
  const Index steps = native ? least : fastCount(std::max(least, 4 * walls));
  if (walls > 0 && steps < 2)
    refuse("With -native_grid, an axis between two walls needs at least 3 samples.");
  axis.size = steps + walls;
  axis.spacing = length / static_cast<double>(steps);
}

// A PML that is thinner than a wavelength must stretch harder, which costs iterations.
Index usualLayer(PseudodiffBoundary kind, double pointsInWavelength, Index stepsAcross, int dimensions) {
  const Index most = std::max<Index>(dimensions == 3 ? 16 : 32, stepsAcross / 4);
  const Index wavelength = std::llround(std::min(pointsInWavelength, static_cast<double>(most)));
  return kind == PSEUDODIFF_BOUNDARY_PML ? std::max(pmlPoints, wavelength)
                                         : std::max(spongePoints, 4 * wavelength);
}

// The longest path along the faces of an axis.
double faceDiagonal(const ModelGrid& model, int axis) {
  return std::hypot(model.extent((axis + 1) % 3), model.extent((axis + 2) % 3));
}

// Lengths are in steps.
double stretchForGrazing(double path, double wavelength, Index layer) {
  return grazingNepers * path * wavelength /
         (8 * pseudodiff::pi * static_cast<double>(layer) * static_cast<double>(layer + marginPoints));
}

Index layerForGrazing(double path, double wavelength) {
  const double product = stretchForGrazing(path, wavelength, 1) * (1 + marginPoints) / mildStretch;
  return stepsOver(std::sqrt(product + marginPoints * marginPoints / 4.0) - marginPoints / 2.0, 1);
}

// Starts from the least layers, and adds to them.
void padOpenAxis(SourceAxis& axis, double length, double cell) {
  // The outermost cells, where sources may lie, reach past their samples: by several steps in a coarse model.
  const Index margin = marginPoints + static_cast<Index>(std::min(cell / 2 / axis.spacing + 1e-6, 1e15));
  const Index walls = axis.mirrors(0) || axis.mirrors(1) ? 1 : 0;
  const Index least =
      stepsOver(length, axis.spacing) + 1 + (2 - walls) * margin + axis.layerPoints[0] + axis.layerPoints[1];
  // Sine and cosine transforms are quick when the number of steps is.
  axis.size = fastCount(least - walls) + walls;
  const Index surplus = axis.size - least;
  const Index lowSurplus = axis.mirrors(0) ? 0 : axis.mirrors(1) ? surplus : surplus / 2;
  axis.layerPoints[0] += lowSurplus;
  axis.layerPoints[1] += surplus - lowSurplus;
  if (axis.mirrors(1))
    axis.origin += length - static_cast<double>(axis.size - 1) * axis.spacing;
  else if (!axis.mirrors(0))
    axis.origin -= static_cast<double>(axis.layerPoints[0] + margin) * axis.spacing;
}

}  // namespace

SourceGrid layOutGrid(const ModelGrid& model, const GridSettings& settings, const ModelCensus& census,
                      double frequency) {
  const double shortestWavelength = census.speed.least / frequency;
  const double longest = std::max({model.extent(0), model.extent(1), model.extent(2)});
  const double step = std::min(shortestWavelength / settings.pointsPerWavelength, longest / leastStepsAcross);
  SourceGrid grid;
  grid.dimensions = model.dimensions;
  if (!settings.native) grid.largestWavenumber = 2 * pseudodiff::pi / shortestWavelength;
  for (int a = 0; a < model.dimensions; ++a) {
    SourceAxis& axis = grid.axes[a];
    axis.faces = settings.faces[a];
    axis.origin = model.origin[a];
    // Points that fall on the samples spare the result an interpolation.
    const bool onSamples = settings.native || std::abs(step / model.spacing[a] - 1) < 1e-3;
    axis.spacing = onSamples ? model.spacing[a] : step;
    const double path = faceDiagonal(model, a) / axis.spacing;
    const auto wavelengthAt = [&](int side) { return census.faceSpeed[a][side] / frequency / axis.spacing; };
    for (int side = 0; side < 2; ++side) {
      if (axis.periodic() || axis.mirrors(side)) continue;
      Index layer = usualLayer(axis.faces[side], wavelengthAt(side), stepsOver(model.extent(a), axis.spacing),
                               model.dimensions);
      if (model.dimensions == 2) layer = std::max(layer, layerForGrazing(path, wavelengthAt(side)));
      axis.layerPoints[side] = settings.layerPoints.value_or(layer);
    }
    if (axis.periodic())
      fitClosedAxis(axis, model.extent(a) + model.spacing[a], settings.native);
    else if (axis.mirrors(0) && axis.mirrors(1))
      fitClosedAxis(axis, model.extent(a), settings.native);
    else
      padOpenAxis(axis, model.extent(a), model.spacing[a]);
    axis.count = axis.size;
    for (int side = 0; side < 2; ++side)
      if (axis.faces[side] == PSEUDODIFF_BOUNDARY_PML)
        axis.leastStretch[side] =
            std::min(stretchForGrazing(path, wavelengthAt(side), axis.layerPoints[side]),
                     settings.needsMildLayers ? mildStretch : strongStretch);
  }
  return grid;
}

SourceGrid sharedAmong(MPI_Comm comm, SourceGrid grid) {
  const Range planes = shareOf(grid.axes[0].size, comm);
  grid.comm = comm;
  grid.axes[0].first = planes.first;
  grid.axes[0].count = planes.count();
  return grid;
}

void warnOfThinLayers(const SourceGrid& grid, const ModelCensus& census, double frequency, const Warn& warn) {
  constexpr Index leastPmlPoints = 5;
  constexpr double leastSpongeWavelengths = 2;
  Index needed = 0;
  for (int a = 0; a < grid.dimensions; ++a)
    for (int side = 0; side < 2; ++side) {
      const SourceAxis& axis = grid.axes[a];
      if (axis.periodic() || axis.mirrors(side)) continue;
      const Index least =
          axis.faces[side] == PSEUDODIFF_BOUNDARY_PML
              ? leastPmlPoints
              : stepsOver(leastSpongeWavelengths * census.faceSpeed[a][side] / frequency, axis.spacing);
      if (axis.layerPoints[side] < least) needed = std::max(needed, least);
    }
  if (needed > 0)
    warn(joined("The absorbing layers are too thin, and will reflect. Give -layer_points ", needed,
                " or more."));
}

ArrayShape shapeOf(const SourceGrid& grid) {
  ArrayShape shape(grid.dimensions);
  for (int axis = 0; axis < grid.dimensions; ++axis) shape[axis] = grid.axes[axis].size;
  return shape;
}

double pointsIn(const SourceGrid& grid) {
  double points = 1;
  for (const SourceAxis& axis : grid.axes) points *= static_cast<double>(axis.size);
  return points;
}

}  // namespace helmholtz
