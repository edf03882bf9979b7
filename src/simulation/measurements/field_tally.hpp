// What one pass over a field and its medium finds out.
#pragma once

#include "simulation/measurements/bone_shadow.hpp"
#include "simulation/measurements/peak_search.hpp"
#include "simulation/problem/problem.hpp"

namespace helmholtz {

struct FieldTally {
  // Collective. Changes `field` as measureFocus says.
  FieldTally(const Problem& problem, Index shot, double frequency, ModelField& field);

  // Each material has two groups of cells: those outside the focus region, and those in it.
  static int groupOf(const Material& material, bool inRegion) {
    return 2 * material.name + (inRegion ? 1 : 0);
  }
  static int nameOf(int group) { return group / 2; }
  static bool isInRegion(int group) { return group % 2 == 1; }
  int groupCount() const { return 2 * names_; }

  PeakSearch::Groups groups;         // of this rank's cells
  std::optional<BoneShadow> shadow;  // if the focus is sought behind bone
  int boneGroup = 0;
  double absorbedPower = 0;
  std::multimap<double, Peak> hottest;  // a few of this rank's samples, by their heating

 private:
  void addHeating(double heating, const Peak& sample);

  int names_;
  double leastKept_ = 0;
};

}  // namespace helmholtz
