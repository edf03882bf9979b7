#include "simulation/problem/survey.hpp"

#include "formats/input_error.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

namespace {

constexpr Index mostFieldProbes = 32;

[[noreturn]] void refuseAsOutside(const Model& model, const std::string& name, int axis, double reach) {
  const ModelGrid& grid = model.grid();
  const auto [low, high] = ShearedGrid{grid}.boundsForUser();
  const auto span = [&low = low, &high = high](int i) {
    return lengthsText(std::array{low[i], high[i]}.data(), 2, " to ");
  };
  const int coordinate = grid.frame.coordinateOf(axis);
  Position farthest{};
  farthest[axis] = reach;
  std::vector<std::string> spans(grid.dimensions);
  for (int i = 0; i < grid.dimensions; ++i) spans[i] = joined("xyz"[i], " = ", span(i));
  refuse(name, " lies outside the model",
         grid.frame.isAligned() ? joined(": it reaches ", "xyz"[coordinate], " = ",
                                         quantityText(grid.frame.toUser(farthest)[coordinate], "m"),
                                         ", and the model spans ", span(coordinate))
                                : ", which is oblique, with its corners within " + listText(spans),
         ". Positions are in metres unless they carry a unit; check them, -sources_unit and ",
         model.passesOverFrame ? "-frame" : "-origin",
         ". If it is meant to lie there, -extend adds water around the model.");
}

void checkInsideModel(const Model& model, const GridSettings& settings, const SourceExtent& box,
                      const std::string& name) {
  const ModelGrid& grid = model.grid();
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    const std::array ends{grid.origin[axis], grid.coordinate(axis, grid.size[axis] - 1)};
    for (int side = 0; side < 2; ++side) {
      const PseudodiffBoundary face = settings.faces[axis][side];
      // A wall passes through the outermost samples. Elsewhere the model ends with their cells.
      const bool wall = face == PSEUDODIFF_BOUNDARY_FREE || face == PSEUDODIFF_BOUNDARY_RIGID;
      const double reach = side == 0 ? box.low[axis] : box.high[axis];
      if ((side == 0 ? ends[0] - reach : reach - ends[1]) > (wall ? 1e-6 : 0.5 + 1e-6) * grid.spacing[axis])
        refuseAsOutside(model, name, axis, reach);
    }
  }
}

bool liesInFace(PseudodiffBoundary kind, const ModelGrid& grid, const GridSettings& settings,
                const SourceExtent& box, double mostCellsAway) {
  for (int axis = 0; axis < grid.dimensions; ++axis)
    for (int side = 0; side < 2; ++side) {
      const double face = grid.coordinate(axis, side * (grid.size[axis] - 1));
      const double depth = std::max(std::abs(box.low[axis] - face), std::abs(box.high[axis] - face));
      if (settings.faces[axis][side] == kind && depth < mostCellsAway * grid.spacing[axis]) return true;
    }
  return false;
}

void checkPlacement(const Source& source, const Model& model, const GridSettings& settings,
                    const std::string& name) {
  checkInsideModel(model, settings, extentOf(source), name);
  if (liesOnFreeFace(model.grid(), settings, extentOf(source)))
    refuse(name, " lies on a free face, where the pressure is zero. Move it into the model.");
  if (source.kind == SourceKind::plane &&
      liesInFace(PSEUDODIFF_BOUNDARY_RIGID, model.grid(), settings, extentOf(source), 1))
    refuse(name, " lies in a rigid face, whose echo would spoil it. Make that face absorbing.");
}

std::string sourceName(const Source& source, const ModelGrid& grid) {
  const char* kind = source.kind == SourceKind::point ? "source" : kindName(source.kind);
  return joined("The ", kind, " at ", grid.textOf(source.position));
}

}  // namespace

bool liesOnFreeFace(const ModelGrid& grid, const GridSettings& settings, const SourceExtent& box) {
  return liesInFace(PSEUDODIFF_BOUNDARY_FREE, grid, settings, box, 1e-6);
}

void Survey::moveInto(const Model& model) {
  const ModelGrid& grid = model.grid();
  const auto toModel = [&](const Position& position) { return grid.frame.toModel(position); };
  const auto move = [&](Position& position) { position = toModel(position); };
  if (sourceField && model.own)
    refuse("-source_field cannot lie on a sheared scan. Resample both onto axes at right angles.");
  receiversAsGiven = receivers;
  for (Position& receiver : receivers) move(receiver);
  for (IncidentWave& wave : waves) move(wave.direction), move(wave.focus);
  for (Shot& shot : shots)
    for (Source& source : shot.sources) {
      source = mapped(source, toModel, toModel);
      checkSource(source, grid.dimensions, sourceName(source, grid));
    }
}

void Survey::checkPlacements(const Model& model, const GridSettings& settings) const {
  for (const Shot& shot : shots)
    for (const Source& source : shot.sources)
      checkPlacement(source, model, settings, sourceName(source, model.grid()));
  for (const Position& at : receivers)
    checkInsideModel(model, settings, {at, at}, "The receiver at " + model.grid().textOf(at));
}

std::vector<Position> Survey::probes(const ModelGrid& grid) const {
  std::vector<Position> positions;
  for (const Shot& shot : shots)
    for (const Source& source : shot.sources) positions.push_back(source.position);
  const Index stride = sizeOf(sourceFieldPlaces) / mostFieldProbes + 1;
  for (Index i = 0; i < sizeOf(sourceFieldPlaces); i += stride) positions.push_back(sourceFieldPlaces[i]);
  // A wave arrives through the medium of the corner that it reaches first.
  for (const IncidentWave& wave : waves) {
    Position& corner = positions.emplace_back(grid.origin);
    for (int axis = 0; axis < 3; ++axis) corner[axis] += wave.direction[axis] < 0 ? grid.extent(axis) : 0;
  }
  return positions;
}

void Survey::adoptProbes(const ModelCensus& census, const ModelGrid& grid) {
  constexpr const char* cure =
      " in air, where the pressure is zero. Move it, fill the air with water (-ct_air water), or let air "
      "carry waves (-air_density 0).";
  auto material = census.probed.begin();
  atSources.clear();
  for (const Shot& shot : shots) {
    atSources.emplace_back();
    for (const Source& source : shot.sources) {
      if (census.isAir(*material)) refuse(sourceName(source, grid), " lies", cure);
      atSources.back().push_back(*material++);
    }
  }
  const auto firstOfWaves = census.probed.end() - sizeOf(waves);
  atSourceField.assign(material, firstOfWaves);
  atWaves.assign(firstOfWaves, census.probed.end());
  for (const Material& background : atWaves)
    if (census.isAir(background)) refuse("The incident wave enters the model", cure);
}

std::vector<Material> Survey::mediaAtSources(Index shot) const {
  std::vector<Material> media = atSources[shot];
  media.insert(media.end(), atSourceField.begin(), atSourceField.end());
  return media;
}

std::vector<Position> Survey::receiversOf(Index shot) const {
  if (receiverRoles.byShot.empty()) return receivers;
  std::vector<Position> positions;
  for (const Index receiver : receiverRoles.byShot.at(shot)) positions.push_back(receivers[receiver]);
  return positions;
}

SourceField Survey::sourceFieldOn(const ModelGrid& grid) const {
  const auto read = [file = sourceField, axes = grid.dimensions](const Indices& first, const Indices& count) {
    std::vector<Complex> values =
        file->readComplex({{first.begin(), first.begin() + axes}, {count.begin(), count.begin() + axes}});
    for (const Complex& value : values)
      if (!std::isfinite(std::norm(value)))
        refuse("The file of -source_field holds NaN or infinity. Set those to 0.");
    return values;
  };
  return {grid.size, grid.origin, grid.spacing, read};
}

void Survey::keepOnly(const Task& task) {
  const auto narrow = [](auto& items, Index kept) {
    if (!items.empty()) items = std::vector(1, items[kept]);
  };
  narrow(frequencies, task.frequency);
  narrow(shots, task.shot);
  narrow(atSources, task.shot);
  narrow(receiverRoles.byShot, task.shot);
}

bool Survey::hasOnlyPoints() const {
  const auto isPoint = [](const Source& source) { return source.kind == SourceKind::point; };
  return waves.empty() && std::all_of(shots.begin(), shots.end(), [&](const Shot& shot) {
           return std::all_of(shot.sources.begin(), shot.sources.end(), isPoint);
         });
}

}  // namespace helmholtz
