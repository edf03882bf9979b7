#include "simulation/model/materials.hpp"

#include "formats/input_error.hpp"
#include "formats/text/strings.hpp"
#include "simulation/common/wording.hpp"

namespace helmholtz {

namespace {

struct BuiltInTissue {
  const char* name;
  double speed, density, decibelsPerCm;
};

// From the benchmarks of Aubry et al., JASA 152 (2022), with air added.
constexpr BuiltInTissue builtInTissues[] = {{"water", 1500, 1000, 0},      {"skin", 1610, 1090, 0.2},
                                            {"brain", 1560, 1040, 0.3},    {"cortical", 2800, 1850, 4},
                                            {"trabecular", 2300, 1700, 8}, {"air", 343, 1.2, 0}};

// In m/s. The name alone would take cortical grey matter for bone.
constexpr double fastestSoftTissue = 1750;

}  // namespace

std::vector<Column> materialColumns() {
  return {{{"speed", "sound_speed", "velocity", "c", "vp"}, "m/s"},
          {{"density", "rho"}, "kg/m3"},
          {{"attenuation", "alpha"}, "dB/cm"},
          {{"quality", "q"}},
          {{"power", "attenuation_power"}},
          {{"name", "material", "tissue"}}};
}

Material materialOfRow(const Table& table, Index row, Material material, AttenuationLaw law) {
  material.speed = table.optionalNumber(row, "speed").value_or(material.speed);
  material.density = table.optionalNumber(row, "density").value_or(material.density);
  if (material.speed <= 0 || material.density <= 0)
    refuse(table.where(row), ": speed and density must be positive.");
  const auto attenuation = table.optionalNumber(row, "attenuation");
  const auto quality = table.optionalNumber(row, "quality");
  if (attenuation && quality) refuse(table.where(row), " has an attenuation and a quality. Keep one.");
  if (attenuation.value_or(0) < 0 || quality.value_or(1) <= 0)
    refuse(table.where(row), ": attenuation must not be negative, and quality must be positive.");
  const auto power = table.optionalNumber(row, "power");
  if (quality && power.value_or(1) != 1)
    refuse(table.where(row), " has a power and a quality, whose power is 1. Keep one.");
  if (quality) return law.withQuality(material, *quality);
  if (power) law.power = checkedPower(*power, table.where(row) + ": the power");
  if (attenuation) return law.lossy(material, *attenuation);
  if (!power) return material;
  return law.ofTissues().lossy(material,
                               material.attenuation(tissueFrequency) / nepersPerMetreOfDecibelPerCm);
}

double checkedPower(double power, const std::string& name) {
  if (power < 0 || power > 3) refuse(name, " is ", power, ". Give a number from 0 to 3.");
  return power;
}

Material AttenuationLaw::lossy(Material material, double decibelsPerCm) const {
  material.power = power.value_or(0);
  material.loss = nepersPerMetreOfDecibelPerCm * decibelsPerCm;
  if (power) material.loss /= std::pow(frequency, *power);
  return material;
}

Material AttenuationLaw::withQuality(Material material, double quality) const {
  material.loss = pseudodiff::pi / (std::max(material.speed, leastSpeed) * quality);
  material.power = 1;
  return material;
}

Materials::Materials(const AttenuationLaw& law, const std::optional<std::string>& table) {
  for (const BuiltInTissue& tissue : builtInTissues)
    byName_[tissue.name] =
        called(tissue.name, law.ofTissues().lossy({tissue.speed, tissue.density}, tissue.decibelsPerCm));
  byName_["brain"].isBrain = true;
  if (table) addTable(law, *table);
}

Material Materials::called(const std::string& name, Material material) {
  constexpr Index mostNames = 30000;
  const Index place = std::find(names_.begin(), names_.end(), name) - names_.begin();
  if (place == sizeOf(names_) && place <= mostNames) names_.push_back(place < mostNames ? name : "others");
  material.name = static_cast<std::uint16_t>(std::min(place, mostNames));
  for (const char* word : {"bone", "skull", "cortical", "trabecular", "diploe"})
    material.isBone =
        material.isBone || (name.find(word) != std::string::npos && material.speed > fastestSoftTissue);
  return material;
}

void Materials::addTable(AttenuationLaw law, const std::string& path) {
  std::vector<Column> columns = materialColumns();
  columns.insert(columns.begin(), {{"label", "id", "index"}});
  const Table table(path, columns, {"label", "speed", "density", "attenuation"});
  const std::map<std::string, Material> builtIn = byName_;
  for (Index row = 0; row < table.rows(); ++row) {
    const std::string name = table.keyword(row, "name");
    const auto base = builtIn.find(name);
    if (base == builtIn.end() && !table.optionalNumber(row, "speed"))
      refuse(table.where(row), " has no speed, and names no built-in material. Give either.");
    if (base == builtIn.end() && table.has("density")) table.number(row, "density");
    const Material material =
        called(name.empty() ? "label " + table.text(row, "label") : name,
               materialOfRow(table, row, base == builtIn.end() ? Material() : base->second, law));
    if (!name.empty()) byName_[name] = material;
    const auto label = table.optionalNumber(row, "label");
    if (label && !byLabel_.emplace(*label, material).second)
      refuse(table.where(row), " repeats label ", *label, ". Keep one row for it.");
  }
}

const Material& Materials::named(const std::string& name) const {
  std::string keyword = lowerCase(name);
  std::replace(keyword.begin(), keyword.end(), '-', '_');
  const auto found = byName_.find(keyword);
  if (found != byName_.end()) return found->second;
  std::vector<std::string> names;
  names.reserve(byName_.size());
  for (const auto& entry : byName_) names.push_back(entry.first);
  refuse("No material is called '", name, "'. Use one of ", listText(names), ", or define it in -materials.");
}

const Material& Materials::labelled(double label) const {
  const auto found = std::isnan(label) ? byLabel_.end() : byLabel_.find(label);
  if (found != byLabel_.end()) return found->second;
  if (label == 0) return named("water");
  if (label != std::round(label))
    refuse("The file of -labels holds ", label,
           ", which is no whole number. Resample labels by nearest sample.");
  refuse("The file of -labels holds label ", label,
         ", which the table of -materials lacks. Add a row for it.");
}

}  // namespace helmholtz
