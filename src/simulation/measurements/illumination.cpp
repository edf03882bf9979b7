#include "simulation/measurements/illumination.hpp"

#include "simulation/sources/geometry.hpp"
#include "simulation/sources/sheet.hpp"

namespace helmholtz {

namespace {

constexpr Index mostViewpoints = 32;

// Steps of the golden ratio do not fall in with the rows of an array, as even ones would.
std::vector<Position> aFewOf(const std::vector<Position>& all) {
  constexpr double goldenRatio = 0.6180339887498949;
  if (sizeOf(all) <= mostViewpoints) return all;
  std::vector<Position> few(mostViewpoints);
  for (Index i = 0; i < mostViewpoints; ++i)
    few[i] = all[static_cast<Index>(std::fmod(static_cast<double>(i) * goldenRatio, 1.0) * sizeOf(all))];
  return few;
}

std::optional<Position> frontOfFlatArray(const std::vector<Source>& sources) {
  const auto isFlat = [](const Source& source) {
    return source.kind != SourceKind::point && source.kind != SourceKind::bowl;
  };
  if (sources.empty() || !std::all_of(sources.begin(), sources.end(), isFlat)) return {};
  const Position front = facing(sources[0]);
  for (const Source& source : sources) {
    const Position offset = displacement(sources[0].position, source.position);
    if (dotProduct(facing(source), front) < 1 - 1e-6 ||
        std::abs(dotProduct(offset, front)) > 1e-3 * lengthOf(offset))
      return {};
  }
  return front;
}

}  // namespace

Illumination illuminationOf(const Survey& survey, Index shot, const ModelGrid& grid) {
  const std::vector<Source>& sources = survey.shots[shot].sources;
  std::vector<Position> places = survey.sourceFieldPlaces, aims;
  for (const Source& source : sources) {
    if (source.kind == SourceKind::bowl) aims.push_back(source.focus);
    if (source.kind == SourceKind::point || sizeOf(sources) >= mostViewpoints) {
      places.push_back(source.position);
      continue;
    }
    const double size = std::max({source.aperture, source.width, source.height});
    for (const Patch& patch : patchesOf(source, grid.dimensions, size / 4)) places.push_back(patch.position);
  }
  // From this far, the lines to a wave's source are as good as parallel.
  const double far = 100 * (grid.extent(0) + grid.extent(1) + grid.extent(2));
  for (const IncidentWave& wave : survey.waves) {
    places.push_back(moved(grid.origin, -far, unitVector(wave.direction)));
    if (wave.waist > 0) aims.push_back(wave.focus);
  }
  Illumination light{aFewOf(places), {}, {}};
  if (!aims.empty()) light.aim = meanOf(aims);
  if (survey.waves.empty() && !survey.sourceField) light.front = frontOfFlatArray(sources);
  return light;
}

}  // namespace helmholtz
