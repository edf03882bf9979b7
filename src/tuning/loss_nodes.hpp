// Nodes in the complex plane of k^2, for a loss that the speed does not determine.
#pragma once

#include "tuning/interpolation.hpp"
#include "tuning/medium_survey.hpp"

namespace pseudodiff {

// Rising losses to interpolate between; just one unless the loss varies by more than a shift would hide.
std::vector<double> lossKnotsOf(const MediumSurvey& survey);

// Collective. Unshifted nodes for the pairs of a speed knot and a loss knot that the medium uses, each with
// the mean loss of its points. Reads the positions along the speed, and sets those along the loss.
std::vector<Node> nodesOverLoss(const Medium& medium, const LevelScale& scale,
                                const std::vector<double>& speedKnots, const std::vector<double>& lossKnots,
                                Interpolation& interpolation);

}  // namespace pseudodiff
