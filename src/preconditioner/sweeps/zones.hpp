// An axis that lies in the swept planes, cut into zones that are transformed apart: the whole axis, and a
// short one around each PML.
#pragma once

#include "tuning/sweep_plan.hpp"

namespace pseudodiff {

// What a PML multiplies an axis's symbol by, with time as exp(-i omega t). Both are about 1 / stretch^2.
struct StretchFactors {
  Complex own = 1;
  Complex inCrossTerms = 1;  // such a term takes the mean over its axes
};

// A Fourier transform along the axis works on slots. They hold points, their mirror images in walls, or zero.
struct Zone {
  struct Source {
    Index point = -1;  // among the unknowns; -1 for zero
    double sign = 0;
  };
  // One stretch of the nodes, and its weight at each point that the zone serves.
  struct Level {
    StretchFactors factors;
    std::vector<double> shares;
  };

  std::vector<Source> slots;
  Index first = 0, count = 0;  // the points that it serves
  Index firstSlot = 0;         // of the first of them
  std::vector<Level> levels;
  std::optional<int> side;  // of the axis, for a PML's zone
};

// Where the value at a position comes from, which may lie beyond the axis's ends.
Zone::Source sourceAt(const MediumAxis& axis, Index position);

// The shares of all their levels add up to 1 at every point. See SweepPlan for `guides`.
std::vector<Zone> zonesOf(const Medium& medium, int axis, const SweepPlan& plan, bool guides);

// For a node at one level of a zone.
StretchFactors stretchFactorsOf(const MediumAxis& axis, const Zone& zone, Index level, double wavenumber);

}  // namespace pseudodiff
