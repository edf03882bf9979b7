// Picks where a PC's medium comes from.
#pragma once

#include <petscpc.h>

#include "medium/reading.hpp"

namespace pseudodiff {

// Collective. The first of: the setters, our own operator, the entries of the preconditioning matrix.
Reading findMedium(PC pc);

}  // namespace pseudodiff
