#include <filesystem>

#include "formats/input_error.hpp"
#include "formats/text/units.hpp"

#include "simulation/model/file_grid.hpp"
#include "simulation/model/regridding.hpp"
#include "simulation/model/speed_units.hpp"

namespace helmholtz {

namespace {

using Conversion = std::function<Material(const double*)>;

// Returns the file's place among the values that a Conversion gets.
int addFile(Model& model, const std::string& option, const std::string& name, const ArrayShape& shape) {
  model.files.push_back({option, name, openArray(name, shape)});
  for (const std::string& note : model.files.back().array->info().notes)
    if (std::find(model.notes.begin(), model.notes.end(), note) == model.notes.end())
      model.notes.push_back(note);
  return static_cast<int>(model.files.size()) - 1;
}

// A number, or the values of a file.
struct Property {
  SpeedUnit unit;  // only a factor, but for a slowness
  int file = -1;

  double operator()(const double* values) const { return file < 0 ? unit.factor : unit(values[file]); }
  bool isZeroIn(const double* values) const { return file >= 0 && values[file] == 0; }
};

Property propertyOf(Model& model, const std::string& option, const PropertyInput& input,
                    const std::string& unit, const ArrayShape& shape) {
  const auto& [number, name, given] = input;
  if (name.empty()) return {{number}};
  const int file = addFile(model, option, name, shape);
  const std::string stored = given.value_or(model.files[file].array->info().unit);
  if (const auto ratio = unitFactor(stored, unit)) return {{*ratio}, file};
  if (const auto slowness = SpeedUnit::named(stored); slowness && unit == "m/s") return {*slowness, file};
  if (given) refuse(option, "_unit ", *given, " is unknown. -help lists the units.");
  if (!stored.empty() && !unit.empty())
    model.notes.push_back(joined(name, " gives its unit as '", stored, "'. It is read as ", unit, "."));
  if (option == "-speed") model.speedHasNoUnit = true;
  return {{}, file};
}

Conversion fromProperties(Model& model, const MediumInputs& inputs) {
  AttenuationLaw law = inputs.law;
  const ArrayShape& shape = inputs.grid.shape;
  const Property speed = propertyOf(model, "-speed", inputs.speed, "m/s", shape);
  const ArrayInfo whole = model.files.empty() ? ArrayInfo() : model.files[0].array->info();
  const PropertyInput ownDensity{Material().density, whole.densityName, {}};
  const PropertyInput ownAttenuation{0, inputs.quality ? "" : whole.attenuationName, {}};
  const Property density = propertyOf(model, "-density", inputs.density.value_or(ownDensity), "kg/m3", shape);
  const Property attenuation =
      propertyOf(model, "-attenuation", inputs.attenuation.value_or(ownAttenuation), "dB/cm", shape);
  if (attenuation.file >= 0 && !law.power)
    law.power = model.files[attenuation.file].array->info().attenuationPower;
  if (law.power) checkedPower(*law.power, "The power of the attenuation");
  std::optional<Property> quality;
  if (inputs.quality) quality = propertyOf(model, "-quality", *inputs.quality, "", shape);
  const Material unitLoss = law.lossy({}, 1);
  const Material vacuum = Materials(law, {}).named("air");
  return [=](const double* values) {
    if (speed.isZeroIn(values) && density.isZeroIn(values)) return Material{vacuum.speed, vacuum.density};
    const Material material{speed(values), density(values), unitLoss.loss * attenuation(values),
                            unitLoss.power};
    return quality ? law.withQuality(material, (*quality)(values)) : material;
  };
}

Conversion fromMasks(Model& model, const MediumInputs& inputs) {
  const Materials materials(inputs.law, inputs.materials);
  model.water = materials.named("water");
  model.materialNames = materials.names();
  std::vector<Material> masked;
  std::vector<std::string> names;
  for (const MaskInput& mask : inputs.masks) {
    masked.push_back(materials.named(mask.material));
    names.push_back(mask.file);
    addFile(model, "-masks", mask.file, inputs.grid.shape);
  }
  return [masked, names, background = materials.named("water")](const double* values) {
    Material material = background;
    for (std::size_t mask = 0; mask < masked.size(); ++mask) {
      if (std::isnan(values[mask]))
        refuse("The mask ", names[mask], " holds NaN. Set those samples to 0 or 1.");
      if (values[mask] >= 0.5) material = masked[mask];
    }
    return material;
  };
}

Conversion conversionOf(Model& model, const MediumInputs& inputs) {
  if (inputs.kind == MediumKind::properties) return fromProperties(model, inputs);
  if (inputs.kind == MediumKind::masks) return fromMasks(model, inputs);
  addFile(model, inputs.kind == MediumKind::ct ? "-ct" : "-labels", inputs.scan, inputs.grid.shape);
  if (inputs.kind == MediumKind::ct) {
    model.ctOffsetIsMeant = inputs.ctOffset.has_value();
    ArrayFile& scan = *model.files[0].array;
    scan.subtract(inputs.ctOffset.value_or(0));
    const HounsfieldMapping mapping(inputs.ctMapping, inputs.law, inputs.airIsWater, scan);
    model.water = mapping(0);
    model.materialNames = mapping.names();
    model.ctMapping = mapping.description();
    return [mapping](const double* values) { return mapping(values[0]); };
  }
  const Materials materials(inputs.law, inputs.materials);
  model.water = materials.named("water");
  model.materialNames = materials.names();
  return [materials](const double* values) { return materials.labelled(values[0]); };
}

ShearedGrid cropped(Model& model, ShearedGrid samples, const std::vector<double>& ends, Indices& first) {
  const std::array<Range, 3> ranges = samples.samplesWithin(ends, "-crop");
  ModelGrid& grid = samples.grid;
  Box box = Box::whole(grid.shape());
  for (int axis = 0; axis < grid.dimensions; ++axis) {
    if (ranges[axis].count() < 2)
      refuse("-crop leaves a single sample along ", grid.frame.nameOf(axis), ". Widen it.");
    box.first[axis] = first[axis] = ranges[axis].first;
    box.count[axis] = grid.size[axis] = ranges[axis].count();
  }
  grid.origin = samples.positionAt({1.0 * first[0], 1.0 * first[1], 1.0 * first[2]});
  if (model.placement) model.placement = model.placement->cropped(box);
  std::vector<std::string> kept;
  kept.reserve(box.axes());
  for (int axis = 0; axis < box.axes(); ++axis) kept.push_back(joined(box.first[axis], ':', box.end(axis)));
  model.notes.push_back("-crop keeps the samples [" + listText(kept) + "]");
  return samples;
}

std::string nameOfFile(std::string name) {
  name = splitArrayName(name).path;
  return std::filesystem::path(name.erase(name.find_last_not_of('/') + 1)).filename();
}

}  // namespace

Model modelOf(const MediumInputs& inputs, const Warn& warn) {
  Model model;
  Conversion convert = conversionOf(model, inputs);
  model.slowSamplesAreMeant = inputs.law.leastSpeed > 0;
  if (inputs.law.leastSpeed > 0)
    convert = [convert, least = inputs.law.leastSpeed](const double* values) {
      Material material = convert(values);
      if (material.speed < least) material.speed = least;
      return material;
    };
  model.name = model.files.empty() ? "uniform" : nameOfFile(model.files[0].name);
  MaterialMap::Files arrays;
  arrays.reserve(model.files.size());
  for (const ModelFile& file : model.files) {
    arrays.push_back(file.array);
    for (const std::string& warning : file.array->info().warnings) warn(warning);
  }
  ShearedGrid samples = gridOfFiles(model, inputs.grid, warn);
  model.isScan = inputs.kind != MediumKind::properties || model.placement.has_value();
  Indices first{};
  if (!inputs.grid.crop.empty() && model.hasSpacing)
    samples = cropped(model, samples, inputs.grid.crop, first);
  model.medium = MaterialMap::fromFiles(samples.grid, arrays, convert, first);
  if (arrays.empty()) samples.grid.size = {1, 1, 1};
  model.cells = MaterialMap::fromFiles(samples.grid, arrays, convert, first);
  if (samples.isSheared()) model.own = {samples, model.medium};
  setUpright(model);
  return model;
}

}  // namespace helmholtz
