#include "app/options/readers.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

bool hasCtTable(const Options& options) {
  const std::string mapping = lowerCase(options.text("-ct_mapping").value_or(ownCtMapping));
  return mapping != ownCtMapping && mapping != bricCtMapping;
}

std::optional<PropertyInput> propertyOption(const Options& options, const std::string& name,
                                            const std::string& unit) {
  const auto text = options.text(name);
  if (!text) return {};
  const auto number = quantityOf(*text, unit);
  if (!number) {
    char* end = nullptr;
    if (!std::isfinite(std::strtod(text->c_str(), &end)) && *end == 0)
      refuse(name, " is ", *text, ". Give a finite number or a file.");
    return PropertyInput{0, *text, options.text(name + "_unit")};
  }
  options.refuseAnyOf({name + "_unit"}, "is for files. Write the unit after the number.");
  const bool mayBeZero = name == "-attenuation";
  if (*number < 0 || (*number == 0 && !mayBeZero))
    refuse(name, " is ", *text, ". Give a ", mayBeZero ? "number that is not negative." : "positive number.");
  return PropertyInput{*number, {}, {}};
}

void readProperties(const Options& options, MediumInputs& inputs, const Warn& warn) {
  options.refuseAnyOf({"-materials"}, "goes with -labels or -masks, not with -speed.");
  if (options.has("-quality"))
    options.refuseAnyOf({"-attenuation", "-attenuation_power"}, "and -quality both set the loss. Keep one.");
  if (inputs.law.power && !options.has("-attenuation"))
    warn("-attenuation_power has no effect without -attenuation.");
  inputs.speed = propertyOption(options, "-speed", "m/s").value_or(inputs.speed);
  inputs.density = propertyOption(options, "-density", "kg/m3");
  inputs.attenuation = propertyOption(options, "-attenuation", "dB/cm");
  inputs.quality = propertyOption(options, "-quality", "");
}

std::vector<MaskInput> masksOption(const Options& options) {
  std::vector<MaskInput> masks;
  for (const std::string& item : options.list("-masks")) {
    const std::size_t equals = item.find('=');
    if (equals == std::string::npos)
      refuse("-masks ", item, " names no material. Write it as cortical=", item, ".");
    masks.push_back({item.substr(0, equals), item.substr(equals + 1)});
  }
  return masks;
}

// `name` is -masks, -labels or -ct.
void readMaterials(const Options& options, const std::string& name, MediumInputs& inputs) {
  options.refuseAnyOf({"-density", "-attenuation", "-quality", "-speed_unit", "-density_unit"},
                      "goes with -speed. With " + name + ", the materials have their own.");
  inputs.materials = options.text("-materials");
  if (name == "-masks") {
    inputs.kind = MediumKind::masks;
    inputs.masks = masksOption(options);
    return;
  }
  inputs.scan = options.text(name).value_or("");
  if (name == "-ct") {
    options.refuseAnyOf({"-materials"}, "goes with -labels or -masks, not with -ct.");
    inputs.kind = MediumKind::ct;
    inputs.ctOffset = options.number("-ct_offset");
    inputs.ctMapping = options.text("-ct_mapping").value_or(inputs.ctMapping);
    if (!hasCtTable(options)) inputs.ctMapping = lowerCase(inputs.ctMapping);
    const auto air = options.choice("-ct_air", {"air", "water"});
    inputs.airIsWater = air ? air == 1 : inputs.ctMapping == bricCtMapping;
  } else {
    if (!inputs.materials) refuse("-labels needs -materials, a table that says what each label is.");
    inputs.kind = MediumKind::labels;
  }
}

MediumInputs mediumOptions(const Options& options, const Warn& warn) {
  options.refuseAnyOf({"-transducer", "-omega", "-disc_contrast", "-disc_edge", "-disc_damping"},
                      "goes with -model.");
  MediumInputs inputs;
  inputs.law = readAttenuationLaw(options);
  std::vector<std::string> given;
  for (const char* name : {"-speed", "-masks", "-labels", "-ct"})
    if (options.has(name)) given.emplace_back(name);
  if (given.empty()) refuse("There is no medium. Give -speed, -masks, -labels, -ct or -model; see -help.");
  if (given.size() > 1) refuse(given[0], " and ", given[1], " both set the medium. Keep one.");
  if (given[0] != "-ct") options.refuseAnyOf({"-ct_air", "-ct_offset", "-ct_mapping"}, "goes with -ct.");
  if (given[0] == "-speed")
    readProperties(options, inputs, warn);
  else
    readMaterials(options, given[0], inputs);
  inputs.grid = readGridInputs(options);
  return inputs;
}

PaperGrid paperGridOptions(const Options& options) {
  options.refuseAnyOf({"-spacing", "-origin", "-materials", "-transducer", "-attenuation_power"},
                      "does not go with the paper's models, which fill the unit square.");
  if (!options.has("-labels"))
    options.refuseAnyOf({"-shape"}, "does not go with the paper's models. Use -omega and -ppw.");
  PaperGrid grid;
  if (const auto frequency = options.positive("-frequency", "Hz")) {
    options.refuseAnyOf({"-omega"}, "and -frequency say the same. Keep one.");
    grid.omega = 2 * pseudodiff::pi * *frequency;
  }
  grid.omega = options.positive("-omega", "rad/s").value_or(grid.omega);
  grid.pointsPerWavelength = options.positive("-ppw").value_or(grid.pointsPerWavelength);
  return grid;
}

PaperDisc discOptions(const Options& options) {
  options.refuseAnyOf({"-labels", "-scattered"}, "does not go with -model disc.");
  PaperDisc disc;
  disc.contrast = options.number("-disc_contrast").value_or(disc.contrast);
  disc.edgeWidth = options.positive("-disc_edge").value_or(disc.edgeWidth);
  disc.damping = options.positive("-disc_damping").value_or(disc.damping);
  return disc;
}

Model builtInModel(const Options& options) {
  const std::vector<std::string> names = {"aubry1", "aubry2", "aubry3", "aubry4",
                                          "aubry5", "aubry6", "disc",   "head"};
  const int choice = options.choice("-model", names).value_or(0);
  options.refuseAnyOf({"-speed", "-density", "-attenuation", "-quality", "-masks", "-ct", "-min_speed"},
                      "and -model both set the medium. Keep one.");
  if (const GridInputs grid = readGridInputs(options);
      grid.inFileFrame || options.hasAnyOf({"-axis_order", "-crop", "-extend"}))
    refuse("-frame file, -axis_order, -crop and -extend do not go with -model. Use -shape and -origin.");
  if (names[choice] == "disc") return discModel(paperGridOptions(options), discOptions(options));
  options.refuseAnyOf({"-disc_contrast", "-disc_edge", "-disc_damping"}, "goes with -model disc.");
  if (names[choice] == "head")
    return headModel(paperGridOptions(options), options.text("-labels"), readGridInputs(options).shape);
  options.refuseAnyOf({"-labels", "-omega"}, "does not go with the Aubry models.");
  return benchmarkModel({choice + 1, options.choice("-transducer", {"bowl", "piston"}) == 1,
                         options.text("-materials"), readAttenuationLaw(options), readGridInputs(options)});
}

}  // namespace

AttenuationLaw readAttenuationLaw(const Options& options) {
  AttenuationLaw law{options.number("-attenuation_power")};
  if (law.power) checkedPower(*law.power, "-attenuation_power");
  if (!law.power && !options.has("-materials") && !hasCtTable(options))
    options.refuseAnyOf({"-attenuation_frequency"}, "belongs to a power law. Add -attenuation_power.");
  law.frequency = options.positive("-attenuation_frequency", "Hz").value_or(law.frequency);
  law.leastSpeed = options.positive("-min_speed", "m/s").value_or(0);
  return law;
}

Model readModel(const Options& options, const Warn& warn) {
  Model model;
  collectively(options.comm(), [&] {
    model = options.has("-model") ? builtInModel(options) : modelOf(mediumOptions(options, warn), warn);
    if (model.paper) return;
    model.airDensity = options.number("-air_density", "kg/m3").value_or(model.airDensity);
    model.unitsAreMeant = options.flag("-trust_units");
  });
  return model;
}

}  // namespace helmholtz
