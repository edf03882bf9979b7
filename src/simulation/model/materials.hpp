// Materials by name and by table.
#pragma once

#include <map>

#include "formats/table.hpp"
#include "simulation/model/material_map.hpp"

namespace helmholtz {

// Where the built-in attenuations hold.
inline constexpr double tissueFrequency = 500e3;
inline constexpr double nepersPerMetreOfDecibelPerCm = 100 * M_LN10 / 20;

// How attenuation grows with frequency: -attenuation_power and -attenuation_frequency.
struct AttenuationLaw {
  std::optional<double> power;
  double frequency = 1e6;
  double leastSpeed = 0;  // -min_speed, which the loss of a Q must follow

  // Without a power, the attenuation is the same at every frequency.
  Material lossy(Material material, double decibelsPerCm) const;
  Material withQuality(Material material, double quality) const;
  // That of the built-in attenuations, which are proportional to frequency unless the user gives a power.
  AttenuationLaw ofTissues() const { return {power.value_or(1), tissueFrequency}; }
};

// Refuses a power that no material has. `name` begins the message.
double checkedPower(double power, const std::string& name);

// The columns of a table that give a material's properties, and `material` with those of one row.
std::vector<Column> materialColumns();
Material materialOfRow(const Table& table, Index row, Material material, AttenuationLaw law);

class Materials {
 public:
  // The built-in tissues, and the rows of `table` if there is one.
  Materials(const AttenuationLaw& law, const std::optional<std::string>& table);

  // Each refuses what it does not know.
  const Material& named(const std::string& name) const;
  const Material& labelled(double label) const;

  // What Material::name counts.
  const std::vector<std::string>& names() const { return names_; }

 private:
  void addTable(AttenuationLaw law, const std::string& path);
  Material called(const std::string& name, Material material);

  std::vector<std::string> names_;
  std::map<std::string, Material> byName_;
  std::map<double, Material> byLabel_;
};

}  // namespace helmholtz
