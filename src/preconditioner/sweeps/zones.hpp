// An axis that lies in the swept planes, cut into zones that are transformed apart: the whole axis, and a
// short one around each PML.
#pragma once

#include "tuning/sweep_plan.hpp"

namespace pseudodiff {

// A Fourier transform along the axis works on slots. They hold points, their mirror images in walls, or zero.
struct Zone {
  struct Source {
    Index point = -1;  // among the unknowns; -1 for zero
    double sign = 0;
  };
  // One stretch of the nodes, and its weight at each point that the zone serves.
  struct Level {
    Complex stretch;  // with time as exp(-i omega t)
    std::vector<double> shares;
  };

  std::vector<Source> slots;
  Index first = 0, count = 0;  // the points that it serves
  Index firstSlot = 0;         // of the first of them
  std::vector<Level> levels;
  bool isLayer = false;
};

// Where the value at a position comes from, which may lie beyond the axis's ends.
Zone::Source sourceAt(const MediumAxis& axis, Index position);

// The shares of all their levels add up to 1 at every point.
std::vector<Zone> zonesOf(const Medium& medium, int axis, const SweepPlan& plan);

}  // namespace pseudodiff
