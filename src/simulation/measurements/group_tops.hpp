// The highest point of a field in each group of cells.
#pragma once

#include "simulation/measurements/field_tally.hpp"

namespace helmholtz {

struct GroupTop {
  Peak peak;
  double impedance = 0;
  bool behindBone = false;
};

// Collective. Those of all ranks, the highest first. Where the focus is sought behind bone, a group has a top
// on either side of it, and a pore counts as the bone around it.
std::vector<GroupTop> groupTops(const PeakSearch& search, const FieldTally& tally, const ModelField& field,
                                bool samplesOnly);

}  // namespace helmholtz
