// Whether sweeps serve a medium, and which variants of them are tried.
#pragma once

#include "tuning/sweep_plan.hpp"

namespace pseudodiff {

// Whether sweeps are the first choice. Throws if they are asked for in vain.
Choice<bool> chooseSweeping(const Medium& medium, const MediumSurvey& survey, const Settings& settings);
// From the quickest to the most stable. None if no sweeps could serve, or the settings rule them out.
std::vector<SweepVariant> sweepVariantsFor(const Medium& medium, const MediumSurvey& survey,
                                           const Settings& settings);

std::string nameOf(const SweepVariant& variant);

}  // namespace pseudodiff
