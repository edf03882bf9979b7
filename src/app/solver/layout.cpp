#include "app/solver/layout.hpp"

#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "app/options/arguments.hpp"
#include "app/sources/point_stencil.hpp"

namespace helmholtz {

namespace {

constexpr Index pmlPoints = 10, spongePoints = 40;
// A source on the model's edge reaches this far, and must stay out of the layer.
constexpr Index marginPoints = sincRadius - 1;
// A model of less than two wavelengths is still given this many steps.
constexpr double leastStepsAcross = 12;

std::optional<PseudodiffBoundary> boundaryOption(const std::string& option) {
  const auto choice = choiceOption(option, {"pml", "sponge", "free", "rigid", "periodic"});
  return choice ? std::optional(static_cast<PseudodiffBoundary>(*choice)) : std::nullopt;
}

std::array<PseudodiffBoundary, 2> facesOption(const std::string& axis, PseudodiffBoundary everywhere) {
  const PseudodiffBoundary both = boundaryOption(axis).value_or(everywhere);
  const std::array faces{boundaryOption(axis + "_low").value_or(both),
                         boundaryOption(axis + "_high").value_or(both)};
  if ((faces[0] == PSEUDODIFF_BOUNDARY_PERIODIC) != (faces[1] == PSEUDODIFF_BOUNDARY_PERIODIC))
    refuse("Only one face of an axis is periodic. Make both so, with ", axis, " periodic, or neither.");
  return faces;
}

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

GridSettings GridSettings::fromOptions(int dimensions, bool paper) {
  GridSettings settings;
  settings.native = flagOption("-native_grid") || paper;
  if (settings.native && !paper) refuseAnyOf({"-ppw"}, "has no effect with -native_grid. Keep one.");
  settings.pointsPerWavelength = positiveOption("-ppw").value_or(settings.pointsPerWavelength);
  if (settings.pointsPerWavelength < 2.5)
    refuse("-ppw ", settings.pointsPerWavelength,
           " cannot carry a wave. Use at least 2.5, and better 4 to 8.");
  settings.order = 2 + 2 * choiceOption("-order", {"2", "4", "6", "8"}).value_or(paper ? 0 : 3);
  settings.layerPoints = countOption("-layer_points");
  const PseudodiffBoundary everywhere =
      boundaryOption("-boundary").value_or(paper ? PSEUDODIFF_BOUNDARY_PERIODIC : PSEUDODIFF_BOUNDARY_PML);
  for (int axis = 0; axis < 3; ++axis) {
    const std::string name = joined("-boundary_", "xyz"[axis]);
    if (axis >= dimensions)
      refuseAnyOf(
          {name, name + "_low", name + "_high"},
          joined("names an axis that the model lacks. Its last axis is ", "xyz"[dimensions - 1], "."));
    settings.faces[axis] = facesOption(name, everywhere);
    if (paper && settings.faces[axis][0] != PSEUDODIFF_BOUNDARY_PERIODIC)
      refuse("The paper's models are periodic. Leave out -boundary.");
  }
  return settings;
}

SourceGrid layOutGrid(const ModelGrid& model, const GridSettings& settings, const Census& census,
                      double frequency) {
  const double shortestWavelength = census.speed.least / frequency;
  const double longest = std::max({model.extent(0), model.extent(1), model.extent(2)});
  const double step = std::min(shortestWavelength / settings.pointsPerWavelength, longest / leastStepsAcross);
  SourceGrid grid;
  grid.dimensions = model.dimensions;
  for (int a = 0; a < model.dimensions; ++a) {
    SourceAxis& axis = grid.axes[a];
    axis.faces = settings.faces[a];
    axis.origin = model.origin[a];
    // Points that fall on the samples spare the result an interpolation.
    const bool onSamples = settings.native || std::abs(step / model.spacing[a] - 1) < 1e-3;
    axis.spacing = onSamples ? model.spacing[a] : step;
    for (int side = 0; side < 2; ++side)
      if (!axis.periodic() && !axis.mirrors(side))
        axis.layerPoints[side] = settings.layerPoints.value_or(
            usualLayer(axis.faces[side], census.faceSpeed[a][side] / frequency / axis.spacing,
                       stepsOver(model.extent(a), axis.spacing), model.dimensions));
    if (axis.periodic())
      fitClosedAxis(axis, model.extent(a) + model.spacing[a], settings.native);
    else if (axis.mirrors(0) && axis.mirrors(1))
      fitClosedAxis(axis, model.extent(a), settings.native);
    else
      padOpenAxis(axis, model.extent(a), model.spacing[a]);
    axis.count = axis.size;
  }
  return grid;
}

void warnOfThinLayers(const SourceGrid& grid, const Census& census, double frequency) {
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

Shape shapeOf(const SourceGrid& grid) {
  Shape shape(grid.dimensions);
  for (int axis = 0; axis < grid.dimensions; ++axis) shape[axis] = grid.axes[axis].size;
  return shape;
}

double pointsIn(const SourceGrid& grid) {
  double points = 1;
  for (const SourceAxis& axis : grid.axes) points *= static_cast<double>(axis.size);
  return points;
}

}  // namespace helmholtz
