// The Medium of our own Helmholtz operator.
#pragma once

#include "operator/shell.hpp"
#include "preconditioner/medium.hpp"

namespace pseudodiff {

// Collective.
Medium mediumOf(HelmholtzShell& shell);

}  // namespace pseudodiff
