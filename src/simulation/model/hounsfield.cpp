#include "simulation/model/hounsfield.hpp"

#include <filesystem>

#include "formats/input_error.hpp"
#include "formats/table.hpp"
#include "simulation/common/wording.hpp"
#include "simulation/model/file_values.hpp"

namespace helmholtz {

namespace {

constexpr double airBelow = -500, boneFrom = 300, usualDensestBone = 2000;
// What the densest bone has beyond water, in kg/m3 and m/s.
constexpr double boneDensityGain = 900, boneSpeedGain = 1600;
// The BRIC tools hand their figures to k-Wave as dB/(MHz^y cm), with this y.
constexpr double bricPower = 1.43;
// Fat has 900 kg/m3 or more. A table's ramp from there down to air would be a slow medium that nothing has.
constexpr double lightestTissue = 800;
constexpr std::uint16_t ctBoneName = 1, ctAirName = 2;

double densestBoneIn(ArrayFile& scan) {
  double largest = boneFrom;
  forEachSlab(scan.info().shape, {0, scan.info().shape[0]}, [&](const Box& box) {
    for (const double value : scan.read(box)) largest = std::max(largest, value);
    return largest < usualDensestBone;
  });
  return std::min(largest, usualDensestBone);
}

}  // namespace

HounsfieldMapping::HounsfieldMapping(const std::string& mapping, const AttenuationLaw& law, bool airIsWater,
                                     ArrayFile& scan)
    : name_(mapping), boneOfUnitLoss_(law.ofTissues().lossy({}, 1)), densestBone_(usualDensestBone) {
  if (!airIsWater) {
    air_ = Materials(law, {}).named("air");
    air_.name = ctAirName;
  }
  if (mapping == bricCtMapping) {
    if (law.power) refuse("-ct_mapping bric has its own power law. Leave out -attenuation_power.");
    boneOfUnitLoss_ = AttenuationLaw{bricPower, 1e6}.lossy({}, 1);
    densestBone_ = densestBoneIn(scan);
  } else if (mapping != ownCtMapping) {
    readTable(law);
  }
}

void HounsfieldMapping::readTable(const AttenuationLaw& law) {
  if (!std::filesystem::exists(name_))
    refuse("-ct_mapping ", name_, " is no mapping and no file. Give ", ownCtMapping, ", ", bricCtMapping,
           " or a table.");
  std::vector<Column> columns{{{"hu", "hounsfield", "hounsfield_units", "ct", "ct_number"}, "HU"}};
  for (const Column& column : materialColumns()) columns.push_back(column);
  const Table table(name_, columns);
  tableHasSpeed_ = table.has("speed");
  tableHasLoss_ = table.has("attenuation") || table.has("quality");
  if (table.has("power") && !tableHasLoss_) table.require("attenuation");
  for (Index row = 0; row < table.rows(); ++row) {
    const double hounsfield = table.number(row, "hu"), density = table.number(row, "density");
    if (!rows_.empty() && hounsfield < rows_.back().hounsfield)
      refuse(table.where(row), ": the Hounsfield units fall. Sort the rows by them.");
    // A blank cell would pass for water's value.
    if (tableHasSpeed_) table.number(row, "speed");
    if (table.has("attenuation") && table.text(row, "quality").empty()) table.number(row, "attenuation");
    rows_.push_back({hounsfield, materialOfRow(table, row, {Material().speed, density}, law)});
  }
  if (rows_.front().hounsfield == rows_.back().hounsfield)
    refuse(name_, " needs rows at two or more Hounsfield units, to interpolate between.");
  if (const double density = rows_.back().material.density; density < lightestTissue)
    refuse(name_, " ends at a density of ", density,
           " kg/m3, which is no tissue. For g/cm3, title the column density (g/cm3).");
  // One power must serve all, since the loss between two rows is that of both.
  const auto lossy =
      std::find_if(rows_.begin(), rows_.end(), [](const Row& row) { return row.material.loss > 0; });
  for (Index row = 0; row < table.rows() && lossy != rows_.end(); ++row) {
    Material& material = rows_[row].material;
    if (material.loss > 0 && material.power != lossy->material.power)
      refuse(table.where(row), " has another power than the rows above it. Give all rows the same.");
    material.power = lossy->material.power;
  }
}

Material HounsfieldMapping::byFormula(double hounsfield) const {
  if (hounsfield < boneFrom) return {};
  hounsfield = std::min(hounsfield, densestBone_);
  Material bone = boneOfUnitLoss_;
  bone.density += boneDensityGain * hounsfield / densestBone_;
  bone.speed += boneSpeedGain * hounsfield / densestBone_;
  const double porosity =
      hounsfield < densestBone_ ? (densestBone_ - hounsfield) / (densestBone_ - boneFrom) : 0;
  bone.loss *= 4 + 4.7 * std::sqrt(porosity);
  return bone;
}

Material HounsfieldMapping::byTable(double hounsfield) const {
  const auto above = std::upper_bound(rows_.begin(), rows_.end(), hounsfield,
                                      [](double value, const Row& row) { return value < row.hounsfield; });
  if (above == rows_.begin()) return {};
  const Row& below = *(above - 1);
  Material material = below.material;
  if (above != rows_.end()) {
    const double share = (hounsfield - below.hounsfield) / (above->hounsfield - below.hounsfield);
    for (double Material::*property : {&Material::speed, &Material::density, &Material::loss})
      material.*property += share * (above->material.*property - material.*property);
  }
  // A scanner's calibration gives the density alone. The rest is then that of our own bone of this density.
  const Material bone =
      byFormula(usualDensestBone * (material.density - Material().density) / boneDensityGain);
  if (!tableHasSpeed_) material.speed = bone.speed;
  if (!tableHasLoss_) material.loss = bone.loss, material.power = bone.power;
  return material;
}

Material HounsfieldMapping::operator()(double hounsfield) const {
  if (!std::isfinite(hounsfield)) return {NAN};
  const bool inTable = !rows_.empty() && hounsfield >= rows_[0].hounsfield;
  Material material = rows_.empty() ? byFormula(hounsfield) : byTable(hounsfield);
  if (hounsfield < airBelow && (!inTable || material.density < lightestTissue)) return air_;
  material.isBone = hounsfield >= boneFrom && (rows_.empty() || inTable);
  material.name = material.isBone ? ctBoneName : 0;
  return material;
}

std::string HounsfieldMapping::description() const {
  const double first = rows_.empty() ? boneFrom : std::max(rows_[0].hounsfield, airBelow);
  const double last = rows_.empty() ? densestBone_ : rows_.back().hounsfield;
  std::vector<Material> materials;
  for (const Row& row : rows_)
    if (row.hounsfield > first) materials.push_back((*this)(row.hounsfield));
  constexpr int steps = 4000;
  for (int i = 0; i <= steps; ++i) materials.push_back((*this)(first + (last - first) * i / steps));
  const auto range = [&](const std::function<double(const Material&)>& property) {
    std::vector<double> values(materials.size());
    std::transform(materials.begin(), materials.end(), values.begin(), property);
    const auto [least, most] = std::minmax_element(values.begin(), values.end());
    return rounded(*least) + (*most > *least ? " to " + rounded(*most) : "");
  };
  const double power = materials.back().power;
  const bool lightIsAir = (*this)(airBelow - 1).name == ctAirName;
  return joined(
      name_, ": ", lightIsAir ? joined("air under ", airBelow, " HU, ") : "",
      first > airBelow ? joined("water under ", first, " HU, ") : "", "and from ", first, " to ", last,
      " HU ", range(&Material::speed), " m/s, ", range(&Material::density), " kg/m3, ",
      range([](const Material& m) { return m.attenuation(tissueFrequency) / nepersPerMetreOfDecibelPerCm; }),
      " dB/cm at ",
      power == 0 ? "any frequency" : joined(quantityText(tissueFrequency, "Hz"), ", growing as f^", power));
}

}  // namespace helmholtz
