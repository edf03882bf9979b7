// Where along the levels the nodes go.
#pragma once

#include <optional>

#include "tuning/medium_survey.hpp"

namespace pseudodiff {

// The rising levels that interpolate the bins best: `count` of them, or as many as are worth their cost.
// They sit on a medium's materials if it has few, and spread out if it varies smoothly. `nodeCost` is about 1
// for a node on the operator's own grid.
std::vector<double> chooseKnots(const std::vector<LevelBin>& bins, std::optional<int> count, double nodeCost);

}  // namespace pseudodiff
