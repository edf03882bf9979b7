// Tries the plan in force with GMRES, before a host relies on it. All is collective.
#pragma once

#include "plugin/pc.hpp"

namespace pseudodiff {

// Seeded noise outside the absorbing layers, the same on any ranks. It needs the map of this medium.
OwnedVec trialSource(PC pc, const Medium& medium);

// The rung that should take over, if any.
std::optional<Index> runTrial(PC pc, Vec source);

}  // namespace pseudodiff
