// The operator that a Medium describes, for a grid on which the host has no matrix of its own.
#pragma once

#include "medium/medium.hpp"

namespace pseudodiff {

// Collective, as is the result. It keeps copies of what it needs, and has no cross terms.
FieldOperator modelProductOf(const Medium& medium);

}  // namespace pseudodiff
