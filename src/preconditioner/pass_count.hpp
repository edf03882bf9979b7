// How many passes the node sum makes. docs/method.md gives the reasons.
#pragma once

#include "preconditioner/domain.hpp"
#include "preconditioner/interpolation.hpp"

namespace pseudodiff {

// Collective.
int passCount(const Medium& medium, const Domain& domain, const Interpolation& interpolation,
              const Settings& settings);

}  // namespace pseudodiff
