#include "app/options/readers.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

template <class Value>
Value needed(const std::optional<Value>& value, const std::string& option, const std::string& owner) {
  if (!value) refuse("The ", owner, " lacks ", option, ". -help says what it is.");
  return *value;
}

// Each option overrides that part of a built-in model's transducer.
std::optional<Source> transducerOption(const Options& options, SourceKind kind, const Model& model) {
  const bool bowl = kind == SourceKind::bowl, builtIn = model.source && model.source->kind == kind;
  const std::string name = bowl ? "bowl" : "piston", start = "-" + name + "_";
  const std::string place = start + (bowl ? "apex" : "center"), aim = start + (bowl ? "focus" : "normal");
  if (!options.hasAnyOf({place, aim, start + "aperture", start + "velocity"}) &&
      !(bowl && options.has("-bowl_hole")))
    return {};
  Source source = builtIn ? *model.source : Source{kind};
  const auto take = [&](auto& member, const auto& value, const std::string& option) {
    if (value || !builtIn) member = needed(value, option, name);
  };
  const int dimensions = model.grid().dimensions;
  take(source.position, positionOption(options, place, dimensions), place);
  take(bowl ? source.focus : source.normal, positionOption(options, aim, dimensions), aim);
  take(source.aperture, options.positive(start + "aperture", "m"), start + "aperture");
  take(source.amplitude, options.number(start + "velocity", "m/s"), start + "velocity");
  if (bowl) source.hole = options.number("-bowl_hole", "m").value_or(0);
  return source;
}

std::vector<Source> sourcesOfOptions(const Options& options, const Model& model) {
  std::vector<Source> sources;
  if (const auto position = positionOption(options, "-source_point", model.grid().dimensions)) {
    sources.push_back({SourceKind::point, *position});
    sources.back().amplitude = options.number("-source_amplitude").value_or(1);
  } else {
    options.refuseAnyOf({"-source_amplitude"}, "goes with -source_point.");
  }
  for (const SourceKind kind : {SourceKind::bowl, SourceKind::piston})
    if (const auto transducer = transducerOption(options, kind, model)) sources.push_back(*transducer);
  if (const auto plane = readSourcePlane(options, model.grid().dimensions)) sources.push_back(*plane);
  return sources;
}

std::vector<IncidentWave> wavesOfOptions(const Options& options, int dimensions) {
  std::vector<IncidentWave> waves;
  const double amplitude = options.number("-incident_amplitude", "Pa").value_or(1);
  if (const auto direction = positionOption(options, "-plane_wave", dimensions))
    waves.push_back({*direction, {}, 0, amplitude});
  if (options.hasAnyOf({"-beam_focus", "-beam_direction", "-beam_waist"}))
    waves.push_back(
        {needed(positionOption(options, "-beam_direction", dimensions), "-beam_direction", "beam"),
         needed(positionOption(options, "-beam_focus", dimensions), "-beam_focus", "beam"),
         needed(options.positive("-beam_waist", "m"), "-beam_waist", "beam"), amplitude});
  if (waves.empty()) options.refuseAnyOf({"-incident_amplitude"}, "goes with a plane wave or a beam.");
  return waves;
}

std::shared_ptr<ArrayFile> sourceFieldOption(const Options& options, const ModelGrid& grid) {
  const auto name = options.text("-source_field");
  if (!name) return nullptr;
  std::shared_ptr<ArrayFile> file = openArray(*name, grid.shape());
  if (file->info().shape != grid.shape())
    refuse("The arrays differ in shape: ", *name, " is ", shapeText(file->info().shape), " and the model is ",
           shapeText(grid.shape()), ". Put them on one grid.");
  return file;
}

void addSourcesOfOptions(const Options& options, Survey& survey, const Model& model) {
  const int dimensions = model.grid().dimensions;
  if (!model.grid().frame.isRigid())
    options.refuseAnyOf(
        {"-array_origin", "-array_focus", "-array_direction", "-array_side"},
        "would distort the array, since this model's coordinates are slanted. Add -frame file for a "
        "sheared scan, and leave it out for an oblique section.");
  survey.shots = readSourceTable(options, dimensions);
  const std::vector<Source> common = sourcesOfOptions(options, model);
  for (Shot& shot : survey.shots) shot.sources.insert(shot.sources.end(), common.begin(), common.end());
  survey.waves = wavesOfOptions(options, dimensions);
  survey.sourceField = sourceFieldOption(options, model.grid());
  if (!survey.hasSource() && model.source) survey.shots[0].sources.push_back(*model.source);
}

}  // namespace

Survey readSurvey(const Options& options, const Model& model) {
  const ModelGrid& grid = model.grid();
  Survey survey;
  survey.traces = readTracePlan(options, model);
  survey.frequencies = survey.traces ? survey.traces->frequencies : options.numbers("-frequency", "Hz");
  if (survey.frequencies.empty() && model.frequency) survey.frequencies = {*model.frequency};
  for (const double frequency : survey.frequencies)
    if (frequency <= 0) refuse("-frequency holds ", frequency, ". Give positive frequencies.");
  survey.shots.resize(1);
  survey.scatteredOnly = options.flag("-scattered");
  if (model.paper)
    options.refuseAnyOf({"-source_point", "-bowl_apex", "-piston_center", "-plane_wave", "-beam_focus",
                         "-sources", "-source_field", "-source_plane"},
                        "does not go with the paper's models, which have their own source.");
  else
    addSourcesOfOptions(options, survey, model);
  if (const auto table = options.text("-receivers")) {
    ReceiverTable receivers = readReceivers(*table, grid.dimensions, survey.shots,
                                            lengthUnitOption(options, "-receivers_unit").value_or(1));
    survey.receivers = std::move(receivers.positions);
    survey.receiverRoles = std::move(receivers.roles);
  }
  return survey;
}

}  // namespace helmholtz
