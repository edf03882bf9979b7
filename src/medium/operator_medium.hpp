// The Medium of our own Helmholtz operator.
#pragma once

#include "medium/medium.hpp"
#include "operator/shell.hpp"

namespace pseudodiff {

// Collective.
Medium mediumOf(HelmholtzShell& shell);

}  // namespace pseudodiff
