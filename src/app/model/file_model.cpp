#include <filesystem>

#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "formats/text/units.hpp"
#include "app/model/materials.hpp"
#include "app/model/model.hpp"
#include "app/options/arguments.hpp"

namespace helmholtz {

namespace {

using Conversion = std::function<Material(const double*)>;

// Returns the file's place among the values that a Conversion gets.
int addFile(Model& model, const std::string& option, const std::string& name) {
  model.files.push_back({option, name, openArray(name, shapeOption())});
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

// A file's unit is that of <option>_unit, or else its own.
Property fileProperty(Model& model, const std::string& option, const std::string& name,
                      const std::string& unit) {
  const int file = addFile(model, option, name);
  const auto given = textOption(option + "_unit");
  const std::string stored = given.value_or(model.files[file].array->info().unit);
  if (const auto ratio = unitFactor(stored, unit)) return {*ratio, file};
  if (const auto ratio = unitFactor(stored, "s/m"); ratio && unit == "m/s") return {*ratio, file, true};
  if (given) refuse(option, "_unit ", *given, " is unknown. -help lists the units.");
  if (!stored.empty() && !unit.empty())
    model.notes.push_back(joined(name, " gives its unit as '", stored, "'. It is read as ", unit, "."));
  return {1, file};
}

std::optional<Property> propertyOption(Model& model, const std::string& option, const std::string& unit) {
  const auto text = textOption(option);
  if (!text) return {};
  const auto number = quantityOf(*text, unit);
  if (!number) {
    char* end = nullptr;
    if (!std::isfinite(std::strtod(text->c_str(), &end)) && *end == 0)
      refuse(option, " is ", *text, ". Give a finite number or a file.");
    return fileProperty(model, option, *text, unit);
  }
  refuseAnyOf({option + "_unit"}, "is for files. Write the unit after the number.");
  const bool mayBeZero = option == "-attenuation";
  if (*number < 0 || (*number == 0 && !mayBeZero))
    refuse(option, " is ", *text, ". Give a ",
           mayBeZero ? "number that is not negative." : "positive number.");
  return Property{*number};
}

Conversion fromProperties(Model& model, const AttenuationLaw& law) {
  refuseAnyOf({"-materials"}, "goes with -labels or -masks, not with -speed.");
  if (isGiven("-quality"))
    refuseAnyOf({"-attenuation", "-attenuation_power"}, "and -quality both set the loss. Keep one.");
  if (law.power && !isGiven("-attenuation")) warn("-attenuation_power has no effect without -attenuation.");
  const Property speed = propertyOption(model, "-speed", "m/s").value_or(Property());
  const Property density = propertyOption(model, "-density", "kg/m3").value_or(Property{Material().density});
  const Property attenuation = propertyOption(model, "-attenuation", "dB/cm").value_or(Property{0});
  const std::optional<Property> quality = propertyOption(model, "-quality", "");
  const Material unitLoss = law.lossy({}, 1);
  return [=](const double* values) {
    const Material material{speed(values), density(values), unitLoss.loss * attenuation(values),
                            unitLoss.power};
    return quality ? law.withQuality(material, (*quality)(values)) : material;
  };
}

Conversion fromMasks(Model& model, const Materials& materials) {
  std::vector<Material> masked;
  std::vector<std::string> names;
  for (const std::string& item : listOption("-masks")) {
    const std::size_t equals = item.find('=');
    if (equals == std::string::npos)
      refuse("-masks ", item, " names no material. Write it as cortical=", item, ".");
    masked.push_back(materials.named(item.substr(0, equals)));
    names.push_back(item.substr(equals + 1));
    addFile(model, "-masks", names.back());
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

Conversion conversionFromOptions(Model& model, const AttenuationLaw& law) {
  std::vector<std::string> given;
  for (const char* option : {"-speed", "-masks", "-labels", "-ct"})
    if (isGiven(option)) given.emplace_back(option);
  if (given.empty()) refuse("There is no medium. Give -speed, -masks, -labels, -ct or -model; see -help.");
  if (given.size() > 1) refuse(given[0], " and ", given[1], " both set the medium. Keep one.");
  if (given[0] != "-ct") refuseAnyOf({"-ct_air"}, "goes with -ct.");
  if (given[0] == "-speed") return fromProperties(model, law);

  refuseAnyOf({"-density", "-attenuation", "-quality", "-speed_unit", "-density_unit"},
              "goes with -speed. With " + given[0] + ", the materials have their own.");
  if (given[0] == "-masks") return fromMasks(model, Materials(law, textOption("-materials")));
  addFile(model, given[0], textOption(given[0]).value_or(""));
  if (given[0] == "-ct") {
    refuseAnyOf({"-materials"}, "goes with -labels or -masks, not with -ct.");
    const HounsfieldMapping mapping(law, choiceOption("-ct_air", {"air", "water"}) == 1);
    return [mapping](const double* values) { return mapping(values[0]); };
  }
  if (!isGiven("-materials")) refuse("-labels needs -materials, a table that says what each label is.");
  return [materials = Materials(law, textOption("-materials"))](const double* values) {
    return materials.labelled(values[0]);
  };
}

// The spacing or origin of the files that state one. False if none does.
bool adoptLengths(const Model& model, std::vector<double> ArrayInfo::*lengths, const std::string& option,
                  Position& adopted) {
  const ModelFile* first = nullptr;
  for (const ModelFile& file : model.files) {
    const std::vector<double>& own = file.array->info().*lengths;
    if (own.empty()) continue;
    if (first == nullptr) std::copy(own.begin(), own.end(), adopted.begin()), first = &file;
    const auto alike = [](double a, double b) { return std::abs(a - b) <= 1e-5 * std::abs(a) + 1e-9; };
    const int axes = static_cast<int>(own.size());
    if (!isGiven(option) && !std::equal(own.begin(), own.end(), adopted.begin(), alike))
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

void adoptPlacement(Model& model) {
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

ModelGrid gridOfFiles(Model& model) {
  if (model.files.empty() && !isGiven("-shape"))
    refuse("A uniform medium needs its size. Give -shape and -spacing, as in -shape 200,100 -spacing 5.");
  ModelGrid grid;
  for (const ModelFile& file : model.files) {
    const Shape &shape = file.array->info().shape, &first = model.files[0].array->info().shape;
    if (shape != first)
      refuse("The arrays differ in shape: ", model.files[0].name, " is ", shapeText(first), " and ",
             file.name, " is ", shapeText(shape),
             Shape(shape.rbegin(), shape.rend()) == first ? ", its transpose" : "",
             ". Put them on one grid.");
    if (samplesIn(shape) < 2) refuse(file.name, " holds a single number. A model needs at least 2 samples.");
    grid.dimensions = static_cast<int>(shape.size());
    std::copy(shape.begin(), shape.end(), grid.size.begin());
  }
  adoptPlacement(model);
  model.hasSpacing =
      adoptLengths(model, &ArrayInfo::spacing, "-spacing", grid.spacing) || isGiven("-spacing");
  adoptLengths(model, &ArrayInfo::origin, "-origin", grid.origin);
  const Shape stored = grid.shape();
  applyGridOptions(grid);
  if (!model.files.empty() && grid.shape() != stored)
    refuse(model.files[0].name, " is ", shapeText(stored), ", but -shape says ", shapeText(grid.shape()),
           ". Leave -shape out.");
  return grid;
}

}  // namespace

Model modelFromFiles() {
  refuseAnyOf({"-transducer", "-omega", "-disc_contrast", "-disc_edge", "-disc_damping"},
              "goes with -model.");
  Model model;
  const AttenuationLaw law = AttenuationLaw::fromOptions();
  Conversion convert = conversionFromOptions(model, law);
  if (law.leastSpeed > 0)
    convert = [convert, least = law.leastSpeed](const double* values) {
      Material material = convert(values);
      if (material.speed < least) material.speed = least;
      return material;
    };
  ModelGrid grid = gridOfFiles(model);
  Medium::Files arrays;
  for (const ModelFile& file : model.files) arrays.push_back(file.array);
  model.medium = Medium::fromFiles(grid, arrays, convert);
  if (arrays.empty()) grid.size = {1, 1, 1};
  model.cells = Medium::fromFiles(grid, arrays, convert);
  model.name = arrays.empty() ? "uniform" : model.files[0].name;
  model.name = std::filesystem::path(splitArrayName(model.name).path).filename();
  return model;
}

}  // namespace helmholtz
