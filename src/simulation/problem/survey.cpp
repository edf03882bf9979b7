#include "simulation/problem/survey.hpp"

#include "formats/input_error.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

namespace {

void checkInsideModel(const ModelGrid& grid, const GridSettings& settings, const SourceExtent& box,
                      const std::string& name) {
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    const std::array ends{grid.origin[axis], grid.coordinate(axis, grid.size[axis] - 1)};
    for (int side = 0; side < 2; ++side) {
      const PseudodiffBoundary face = settings.faces[axis][side];
      // A wall passes through the outermost samples. Elsewhere the model ends with their cells.
      const bool wall = face == PSEUDODIFF_BOUNDARY_FREE || face == PSEUDODIFF_BOUNDARY_RIGID;
      const double reach = side == 0 ? box.low[axis] : box.high[axis];
      if ((side == 0 ? ends[0] - reach : reach - ends[1]) > (wall ? 1e-6 : 0.5 + 1e-6) * grid.spacing[axis])
        refuse(name, " lies outside the model: it reaches ", "xyz"[axis], " = ", quantityText(reach, "m"),
               ", and the model spans ", lengthsText(ends.data(), 2, " to "),
               ". Positions are in metres unless they carry a unit; check them and -origin.");
    }
  }
}

void checkPlacement(const Source& source, const ModelGrid& grid, const GridSettings& settings,
                    const std::string& name) {
  checkSource(source, grid.dimensions, name);
  const SourceExtent box = extentOf(source);
  checkInsideModel(grid, settings, box, name);
  for (int axis = 0; axis < grid.dimensions; ++axis)
    for (int side = 0; side < 2; ++side) {
      const double face = grid.coordinate(axis, side * (grid.size[axis] - 1));
      const double depth = std::max(std::abs(box.low[axis] - face), std::abs(box.high[axis] - face));
      if (settings.faces[axis][side] == PSEUDODIFF_BOUNDARY_FREE && depth < 1e-6 * grid.spacing[axis])
        refuse(name, " lies on a free face, where the pressure is zero. Move it into the model.");
    }
}

std::string sourceName(const Source& source, int dimensions) {
  const char* kind = source.kind == SourceKind::point  ? "source"
                     : source.kind == SourceKind::bowl ? "bowl"
                                                       : "piston";
  return joined("The ", kind, " at ", lengthsText(source.position.data(), dimensions));
}

}  // namespace

void Survey::checkPlacements(const ModelGrid& grid, const GridSettings& settings) const {
  for (const Shot& shot : shots)
    for (const Source& source : shot.sources)
      checkPlacement(source, grid, settings, sourceName(source, grid.dimensions));
  for (const Position& at : receivers)
    checkInsideModel(grid, settings, {at, at}, "The receiver at " + lengthsText(at.data(), grid.dimensions));
}

std::vector<Position> Survey::probes(const ModelGrid& grid) const {
  std::vector<Position> positions;
  for (const Shot& shot : shots)
    for (const Source& source : shot.sources) positions.push_back(source.position);
  // A wave arrives through the medium of the corner that it reaches first.
  for (const IncidentWave& wave : waves) {
    Position& corner = positions.emplace_back(grid.origin);
    for (int axis = 0; axis < 3; ++axis) corner[axis] += wave.direction[axis] < 0 ? grid.extent(axis) : 0;
  }
  return positions;
}

void Survey::adoptProbes(const ModelCensus& census, int dimensions) {
  constexpr const char* cure =
      " in air, where the pressure is zero. Move it, fill the air with water (-ct_air water), or let air "
      "carry waves (-air_density 0).";
  auto material = census.probed.begin();
  atSources.clear();
  for (const Shot& shot : shots) {
    atSources.emplace_back();
    for (const Source& source : shot.sources) {
      if (census.isAir(*material)) refuse(sourceName(source, dimensions), " lies", cure);
      atSources.back().push_back(*material++);
    }
  }
  atWaves.assign(material, census.probed.end());
  for (const Material& background : atWaves)
    if (census.isAir(background)) refuse("The incident wave enters the model", cure);
}

bool Survey::hasOnlyPoints() const {
  const auto isPoint = [](const Source& source) { return source.kind == SourceKind::point; };
  return waves.empty() && std::all_of(shots.begin(), shots.end(), [&](const Shot& shot) {
           return std::all_of(shot.sources.begin(), shot.sources.end(), isPoint);
         });
}

}  // namespace helmholtz
