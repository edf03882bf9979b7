// The node sum's lines in -ksp_view.
#pragma once

#include "tuning/plan.hpp"

namespace pseudodiff {

// Collective. `bytesSent` is what this rank sends in one apply.
std::vector<std::string> describeNodeSum(const Medium& medium, const NodeSumPlan& plan, Index bytesSent);

}  // namespace pseudodiff
