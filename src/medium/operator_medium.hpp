// The Medium of our own Helmholtz operator.
#pragma once

#include "medium/medium.hpp"
#include "operator/shell.hpp"

namespace pseudodiff {

// Collective.
// Rows beside a jump in density or near the air are `rescaled` to suit the tuned methods. The paper has none
// of that.
Medium mediumOf(HelmholtzShell& shell, bool rescaled = true);

}  // namespace pseudodiff
