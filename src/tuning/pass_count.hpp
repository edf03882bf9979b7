// How many passes the node sum makes. docs/method.md gives the reasons.
#pragma once

#include "tuning/domain.hpp"
#include "tuning/interpolation.hpp"

namespace pseudodiff {

// Collective.
Choice<int> choosePasses(const Medium& medium, const Domain& domain, const Interpolation& interpolation,
                         const Settings& settings);

}  // namespace pseudodiff
