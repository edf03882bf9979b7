#include "app/survey/survey.hpp"

#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "app/options/arguments.hpp"

namespace helmholtz {

namespace {

template <class Value>
Value needed(const std::optional<Value>& value, const std::string& option, const std::string& owner) {
  if (!value) refuse("The ", owner, " lacks ", option, ". -help says what it is.");
  return *value;
}

bool anyGiven(const std::vector<std::string>& options) {
  return std::any_of(options.begin(), options.end(), isGiven);
}

// Each option overrides that part of a built-in model's transducer.
std::optional<Source> transducerOption(SourceKind kind, const Model& model) {
  const bool bowl = kind == SourceKind::bowl, builtIn = model.source && model.source->kind == kind;
  const std::string name = bowl ? "bowl" : "piston", start = "-" + name + "_";
  const std::string place = start + (bowl ? "apex" : "center"), aim = start + (bowl ? "focus" : "normal");
  if (!anyGiven({place, aim, start + "aperture", start + "velocity"}) && !(bowl && isGiven("-bowl_hole")))
    return {};
  Source source = builtIn ? *model.source : Source{kind};
  const auto take = [&](auto& member, const auto& value, const std::string& option) {
    if (value || !builtIn) member = needed(value, option, name);
  };
  const int dimensions = model.grid().dimensions;
  take(source.position, positionOption(place, dimensions), place);
  take(bowl ? source.focus : source.normal, positionOption(aim, dimensions), aim);
  take(source.aperture, positiveOption(start + "aperture", "m"), start + "aperture");
  take(source.amplitude, numberOption(start + "velocity", "m/s"), start + "velocity");
  if (bowl) source.hole = numberOption("-bowl_hole", "m").value_or(0);
  return source;
}

std::vector<Source> sourcesOfOptions(const Model& model) {
  std::vector<Source> sources;
  if (const auto position = positionOption("-source_point", model.grid().dimensions)) {
    sources.push_back({SourceKind::point, *position});
    sources.back().amplitude = numberOption("-source_amplitude").value_or(1);
  } else {
    refuseAnyOf({"-source_amplitude"}, "goes with -source_point.");
  }
  for (const SourceKind kind : {SourceKind::bowl, SourceKind::piston})
    if (const auto transducer = transducerOption(kind, model)) sources.push_back(*transducer);
  return sources;
}

std::vector<IncidentWave> wavesOfOptions(int dimensions) {
  std::vector<IncidentWave> waves;
  const double amplitude = numberOption("-incident_amplitude", "Pa").value_or(1);
  if (const auto direction = positionOption("-plane_wave", dimensions))
    waves.push_back({*direction, {}, 0, amplitude});
  if (anyGiven({"-beam_focus", "-beam_direction", "-beam_waist"}))
    waves.push_back({needed(positionOption("-beam_direction", dimensions), "-beam_direction", "beam"),
                     needed(positionOption("-beam_focus", dimensions), "-beam_focus", "beam"),
                     needed(positiveOption("-beam_waist", "m"), "-beam_waist", "beam"), amplitude});
  if (waves.empty()) refuseAnyOf({"-incident_amplitude", "-scattered"}, "goes with a plane wave or a beam.");
  return waves;
}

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

std::shared_ptr<ArrayFile> sourceFieldOption(const ModelGrid& grid) {
  const auto name = textOption("-source_field");
  if (!name) return nullptr;
  std::shared_ptr<ArrayFile> file = openArray(*name, grid.shape());
  if (file->info().shape != grid.shape())
    refuse("The arrays differ in shape: ", *name, " is ", shapeText(file->info().shape), " and the model is ",
           shapeText(grid.shape()), ". Put them on one grid.");
  return file;
}

void addSourcesOfOptions(Survey& survey, const Model& model) {
  const int dimensions = model.grid().dimensions;
  if (const auto table = textOption("-sources")) survey.shots = readShots(*table, dimensions);
  const std::vector<Source> common = sourcesOfOptions(model);
  for (Shot& shot : survey.shots) shot.sources.insert(shot.sources.end(), common.begin(), common.end());
  survey.waves = wavesOfOptions(dimensions);
  survey.sourceField = sourceFieldOption(model.grid());
  if (!survey.hasSource() && model.source) survey.shots[0].sources.push_back(*model.source);
}

}  // namespace

Survey Survey::fromOptions(const Model& model, const GridSettings& settings) {
  const ModelGrid& grid = model.grid();
  Survey survey;
  survey.frequencies = numbersOption("-frequency", "Hz");
  if (survey.frequencies.empty() && model.frequency) survey.frequencies = {*model.frequency};
  for (const double frequency : survey.frequencies)
    if (frequency <= 0) refuse("-frequency holds ", frequency, ". Give positive frequencies.");
  survey.shots.resize(1);
  survey.scatteredOnly = flagOption("-scattered");
  if (model.paper)
    refuseAnyOf({"-source_point", "-bowl_apex", "-piston_center", "-plane_wave", "-beam_focus", "-sources",
                 "-source_field"},
                "does not go with the paper's models, which have their own source.");
  else
    addSourcesOfOptions(survey, model);
  for (const Shot& shot : survey.shots)
    for (const Source& source : shot.sources)
      checkPlacement(source, grid, settings, sourceName(source, grid.dimensions));
  if (const auto table = textOption("-receivers")) survey.receivers = readReceivers(*table, grid.dimensions);
  for (const Position& at : survey.receivers)
    checkInsideModel(grid, settings, {at, at}, "The receiver at " + lengthsText(at.data(), grid.dimensions));
  return survey;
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

void Survey::adoptProbes(const Census& census, int dimensions) {
  constexpr const char* cure =
      " in air, where the pressure is zero. Move it, fill the air with water (-ct_air water), or let air "
      "carry "
      "waves (-air_density 0).";
  auto material = census.probed.begin();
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
