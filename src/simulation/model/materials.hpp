// Materials by name, by table and by Hounsfield unit.
#pragma once

#include <map>

#include "simulation/model/material_map.hpp"

namespace helmholtz {

// How attenuation grows with frequency: -attenuation_power and -attenuation_frequency.
struct AttenuationLaw {
  std::optional<double> power;
  double frequency = 1e6;
  double leastSpeed = 0;  // -min_speed, which the loss of a Q must follow

  // Without a power, the attenuation is the same at every frequency.
  Material lossy(Material material, double decibelsPerCm) const;
  Material withQuality(Material material, double quality) const;
};

// Refuses a power that no material has. `name` begins the message.
double checkedPower(double power, const std::string& name);

class Materials {
 public:
  // The built-in tissues, and the rows of `table` if there is one.
  Materials(const AttenuationLaw& law, const std::optional<std::string>& table);

  // Each refuses what it does not know.
  const Material& named(const std::string& name) const;
  const Material& labelled(double label) const;

 private:
  void addTable(AttenuationLaw law, const std::string& path);

  std::map<std::string, Material> byName_;
  std::map<double, Material> byLabel_;
};

class HounsfieldMapping {
 public:
  HounsfieldMapping(const AttenuationLaw& law, bool airIsWater);
  Material operator()(double hounsfield) const;

 private:
  Material water_, air_, boneOfUnitLoss_;
};

}  // namespace helmholtz
