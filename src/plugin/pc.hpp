// What the package's entry point registers.
#pragma once

#include <petscpc.h>

namespace pseudodiff {

extern PetscLogEvent readMediumEvent, planEvent, applyEvent;

PetscErrorCode createPc(PC pc);

}  // namespace pseudodiff
