// The phases that -log_view times.
#pragma once

#include <petscpc.h>

#include "support/errors.hpp"

namespace pseudodiff {

inline PetscLogEvent readMediumEvent, planEvent, trialEvent, applyEvent;

class Logged {
 public:
  Logged(PetscLogEvent event, PC pc) : event_(event), pc_(pc) {
    check(PetscLogEventBegin(event, pc, 0, 0, 0));
  }
  ~Logged() { static_cast<void>(PetscLogEventEnd(event_, pc_, 0, 0, 0)); }

 private:
  PetscLogEvent event_;
  PC pc_;
};

}  // namespace pseudodiff
