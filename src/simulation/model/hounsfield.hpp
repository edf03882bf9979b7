// Materials by Hounsfield unit. docs/reference.md gives the figures and their source.
#pragma once

#include "simulation/model/materials.hpp"

namespace helmholtz {

inline constexpr const char *ownCtMapping = "pseudodiff", *bricCtMapping = "bric";

class HounsfieldMapping {
 public:
  // `mapping` is one of the two names, or a calibration table. The second name has the whole scan read.
  HounsfieldMapping(const std::string& mapping, const AttenuationLaw& law, bool airIsWater, ArrayFile& scan);

  Material operator()(double hounsfield) const;

  // What Material::name counts.
  std::vector<std::string> names() const { return {rows_.empty() ? "water" : "soft tissue", "bone", "air"}; }
  // Its name and its ranges, for the user to check.
  std::string description() const;

 private:
  struct Row {
    double hounsfield;
    Material material;
  };
  void readTable(const AttenuationLaw& law);
  Material byFormula(double hounsfield) const;
  Material byTable(double hounsfield) const;

  std::string name_;
  Material air_, boneOfUnitLoss_;
  double densestBone_;
  std::vector<Row> rows_;
  bool tableHasSpeed_ = false, tableHasLoss_ = false;
};

}  // namespace helmholtz
