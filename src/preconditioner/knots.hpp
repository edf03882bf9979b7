// Where along the levels the nodes go.
#pragma once

#include <optional>

#include "preconditioner/medium_survey.hpp"

namespace pseudodiff {

// The rising levels that interpolate the bins best: `count` of them, or as many as are worth their cost.
// They sit on a medium's materials if it has few, and spread out if it varies smoothly. `nodeCost` is the
// size of the node sum's grid, relative to the operator's.
std::vector<double> chooseKnots(const std::vector<LevelBin>& bins, std::optional<int> count, double nodeCost);

}  // namespace pseudodiff
