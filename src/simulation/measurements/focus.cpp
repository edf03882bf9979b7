#include "simulation/measurements/focus.hpp"

#include "formats/input_error.hpp"
#include "simulation/measurements/beam_shape.hpp"
#include "simulation/measurements/group_tops.hpp"
#include "simulation/sources/geometry.hpp"
#include "simulation/sources/point_stencil.hpp"

namespace helmholtz {

namespace {

const GroupTop& focusAmong(const std::vector<GroupTop>& tops, const std::optional<BoneShadow>& shadow) {
  const auto highest = std::find_if(
      tops.begin(), tops.end(), [](const GroupTop& top) { return FieldTally::isInRegion(top.peak.group); });
  if (highest == tops.end()) return tops.at(0);
  if (!shadow || shadow->beamMissesBone(highest->peak.position)) return *highest;
  const auto behind = std::find_if(highest, tops.end(), [](const GroupTop& top) { return top.behindBone; });
  return behind == tops.end() ? *highest : *behind;
}

MaterialPeak describedTop(const GroupTop& top, const Model& model) {
  const Position at = model.grid().frame.toUser(top.peak.position);
  std::string name =
      model.materialNames.empty() ? "" : model.materialNames[FieldTally::nameOf(top.peak.group)];
  if (top.behindBone) name += " behind bone";
  return {name,
          std::sqrt(top.peak.squared),
          {at.begin(), at.begin() + model.grid().dimensions},
          top.peak.squared / (2 * top.impedance)};
}

void measureWidths(const Problem& problem, const SourceGrid& grid, const Complex* slab,
                   const std::optional<BoneShadow>& shadow, const Peak& peak, Focus& focus) {
  const ModelGrid& model = problem.model.grid();
  const auto covers = [&](const Position& at) {
    for (int a = 0; a < model.dimensions; ++a)
      if (std::abs(at[a] - model.origin[a] - model.extent(a) / 2) >
          model.extent(a) / 2 + 1e-6 * model.spacing[a])
        return false;
    return true;
  };
  const auto values = [&](const std::vector<Position>& points) {
    std::vector<Complex> pressures = sampleField(grid, points, slab);
    // A focus that touches the bone ends there, and does not run on through the standing wave within.
    for (std::size_t i = 0; i < points.size(); ++i)
      if (shadow && shadow->isBone(points[i])) pressures[i] = 0;
    return pressures;
  };
  const BeamShape shape({model.dimensions, grid.finestSpacing(), values, covers}, peak.position,
                        focus.pressure);
  std::vector<Position> axes{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
  axes.resize(model.dimensions);
  for (Position& axis : axes) axis = unitVector(model.frame.toModel(axis));
  focus.widths = shape.widthsAlong(axes);
  if (problem.focusRegion.samplesOnly) return;
  axes = shape.principalAxes();
  const std::vector<double> widths = shape.widthsAlong(axes);
  std::multimap<double, Index, std::greater<>> longestFirst;
  for (Index i = 0; i < sizeOf(widths); ++i)
    longestFirst.emplace(std::isnan(widths[i]) ? HUGE_VAL : widths[i], i);
  for (const auto& [length, i] : longestFirst) {
    focus.beamWidths.push_back(widths[i]);
    const Position axis = unitVector(model.frame.toUser(axes[i]));
    focus.beamAxes.emplace_back(axis.begin(), axis.begin() + model.dimensions);
  }
}

}  // namespace

std::optional<double> mechanicalIndex(const Problem& problem, double pressure, double frequency) {
  constexpr double lowestUltrasound = 20e3;
  if (frequency < lowestUltrasound || problem.survey.scatteredOnly || problem.model.paper) return {};
  return pressure / 1e6 / std::sqrt(frequency / 1e6);
}

Focus measureFocus(const Problem& problem, Index shot, double frequency, const SourceGrid& grid,
                   const Complex* slab, ModelField& field) {
  const FieldTally tally(problem, shot, frequency, field);
  const PeakSearch search(grid, slab, field, tally.groups);
  const bool samplesOnly = problem.focusRegion.samplesOnly;
  const std::vector<GroupTop> tops = groupTops(search, tally, field, samplesOnly);
  const GroupTop& top = focusAmong(tops, tally.shadow);
  const MaterialPeak found = describedTop(top, problem.model);
  Focus focus{found.pressure, found.position, {}, found.intensity, tally.absorbedPower};
  focus.material = found.material;
  measureWidths(problem, grid, slab, tally.shadow, top.peak, focus);
  for (const GroupTop& other : tops) {
    const MaterialPeak peak = describedTop(other, problem.model);
    const auto same = [&](const MaterialPeak& known) { return known.material == peak.material; };
    if (!peak.material.empty() && std::none_of(focus.byMaterial.begin(), focus.byMaterial.end(), same))
      focus.byMaterial.push_back(peak);
  }
  for (const auto& [heating, sample] : tally.hottest)
    focus.peakHeating =
        std::max(focus.peakHeating,
                 samplesOnly ? heating : heating * search.climb(sample, true).squared / sample.squared);
  focus.peakHeating = pseudodiff::reduced(field.comm, MPI_MAX, focus.peakHeating);
  return focus;
}

}  // namespace helmholtz
