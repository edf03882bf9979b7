#include <filesystem>

#include "formats/input_error.hpp"
#include "formats/text/units.hpp"
#include "simulation/model/inputs.hpp"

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
  double factor = 1;
  int file = -1;
  bool inverted = false;

  double operator()(const double* values) const {
    if (file < 0) return factor;
    return inverted ? 1 / (factor * values[file]) : factor * values[file];
  }
};

Property propertyOf(Model& model, const std::string& option, const PropertyInput& input,
                    const std::string& unit, const ArrayShape& shape) {
  const auto& [number, name, given] = input;
  if (name.empty()) return {number};
  const int file = addFile(model, option, name, shape);
  const std::string stored = given.value_or(model.files[file].array->info().unit);
  if (const auto ratio = unitFactor(stored, unit)) return {*ratio, file};
  if (const auto ratio = unitFactor(stored, "s/m"); ratio && unit == "m/s") return {*ratio, file, true};
  if (given) refuse(option, "_unit ", *given, " is unknown. -help lists the units.");
  if (!stored.empty() && !unit.empty())
    model.notes.push_back(joined(name, " gives its unit as '", stored, "'. It is read as ", unit, "."));
  return {1, file};
}

Conversion fromProperties(Model& model, const MediumInputs& inputs) {
  const AttenuationLaw law = inputs.law;
  const ArrayShape& shape = inputs.grid.shape;
  const Property speed = propertyOf(model, "-speed", inputs.speed, "m/s", shape);
  const Property density = propertyOf(model, "-density", inputs.density, "kg/m3", shape);
  const Property attenuation = propertyOf(model, "-attenuation", inputs.attenuation, "dB/cm", shape);
  std::optional<Property> quality;
  if (inputs.quality) quality = propertyOf(model, "-quality", *inputs.quality, "", shape);
  const Material unitLoss = law.lossy({}, 1);
  return [=](const double* values) {
    const Material material{speed(values), density(values), unitLoss.loss * attenuation(values),
                            unitLoss.power};
    return quality ? law.withQuality(material, (*quality)(values)) : material;
  };
}

Conversion fromMasks(Model& model, const MediumInputs& inputs) {
  const Materials materials(inputs.law, inputs.materials);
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
    const HounsfieldMapping mapping(inputs.law, inputs.airIsWater);
    return [mapping](const double* values) { return mapping(values[0]); };
  }
  return [materials = Materials(inputs.law, inputs.materials)](const double* values) {
    return materials.labelled(values[0]);
  };
}

// The spacing or origin of the files that state one. False if none does.
bool adoptLengths(const Model& model, std::vector<double> ArrayInfo::*lengths, const std::string& option,
                  bool overridden, Position& adopted) {
  const ModelFile* first = nullptr;
  for (const ModelFile& file : model.files) {
    const std::vector<double>& own = file.array->info().*lengths;
    if (own.empty()) continue;
    if (first == nullptr) std::copy(own.begin(), own.end(), adopted.begin()), first = &file;
    const auto alike = [](double a, double b) { return std::abs(a - b) <= 1e-5 * std::abs(a) + 1e-9; };
    const int axes = static_cast<int>(own.size());
    if (!overridden && !std::equal(own.begin(), own.end(), adopted.begin(), alike))
      refuse("The ", option.substr(1), " of ", first->name, " is ", lengthsText(adopted.data(), axes),
             ", but that of ", file.name, " is ", lengthsText(own.data(), axes),
             ". Put them on one grid, or give ", option, ".");
  }
  return first != nullptr;
}

// Compares what both headers state, to a hundredth of a voxel.
bool lieApart(const ScanPlacement& a, const ScanPlacement& b) {
  const auto differ = [](const auto& first, const auto& second, double tolerance) {
    return !std::equal(first.begin(), first.end(), second.begin(),
                       [=](double x, double y) { return std::abs(x - y) <= tolerance; });
  };
  const double length = std::abs(a.voxel[0]) / 100;
  if (a.affineCode > 0 && b.affineCode > 0)
    return differ(a.affine[0], b.affine[0], length) || differ(a.affine[1], b.affine[1], length) ||
           differ(a.affine[2], b.affine[2], length);
  return a.quaternionCode > 0 && b.quaternionCode > 0 &&
         (a.handedness != b.handedness || differ(a.quaternion, b.quaternion, 0.01) ||
          differ(a.offset, b.offset, length));
}

void adoptPlacement(Model& model, const Warn& warn) {
  std::string first;
  for (const ModelFile& file : model.files) {
    const std::optional<ScanPlacement>& own = file.array->info().placement;
    if (!own) continue;
    if (!model.placement)
      model.placement = own, first = file.name;
    else if (lieApart(*model.placement, *own))
      warn(joined(first, " and ", file.name,
                  " have different affines, but are laid over each other voxel by ",
                  "voxel. Unless that is right, resample one onto the other."));
  }
}

ModelGrid gridOfFiles(Model& model, const GridInputs& given, const Warn& warn) {
  if (model.files.empty() && given.shape.empty())
    refuse("A uniform medium needs its size. Give -shape and -spacing, as in -shape 200,100 -spacing 5.");
  ModelGrid grid;
  for (const ModelFile& file : model.files) {
    const ArrayShape &shape = file.array->info().shape, &first = model.files[0].array->info().shape;
    if (shape != first)
      refuse("The arrays differ in shape: ", model.files[0].name, " is ", shapeText(first), " and ",
             file.name, " is ", shapeText(shape),
             ArrayShape(shape.rbegin(), shape.rend()) == first ? ", its transpose" : "",
             ". Put them on one grid.");
    if (samplesIn(shape) < 2) refuse(file.name, " holds a single number. A model needs at least 2 samples.");
    grid.dimensions = static_cast<int>(shape.size());
    std::copy(shape.begin(), shape.end(), grid.size.begin());
  }
  adoptPlacement(model, warn);
  model.hasSpacing =
      adoptLengths(model, &ArrayInfo::spacing, "-spacing", !given.spacing.empty(), grid.spacing) ||
      !given.spacing.empty();
  adoptLengths(model, &ArrayInfo::origin, "-origin", !given.origin.empty(), grid.origin);
  const ArrayShape stored = grid.shape();
  given.applyTo(grid);
  if (!model.files.empty() && grid.shape() != stored)
    refuse(model.files[0].name, " is ", shapeText(stored), ", but -shape says ", shapeText(grid.shape()),
           ". Leave -shape out.");
  return grid;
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
  ModelGrid grid = gridOfFiles(model, inputs.grid, warn);
  MaterialMap::Files arrays;
  for (const ModelFile& file : model.files) arrays.push_back(file.array);
  model.medium = MaterialMap::fromFiles(grid, arrays, convert);
  if (arrays.empty()) grid.size = {1, 1, 1};
  model.cells = MaterialMap::fromFiles(grid, arrays, convert);
  model.name = arrays.empty() ? "uniform" : model.files[0].name;
  model.name = std::filesystem::path(splitArrayName(model.name).path).filename();
  return model;
}

}  // namespace helmholtz
