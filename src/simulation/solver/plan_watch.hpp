// The solve itself is the trial of our preconditioner's plan. This has the library judge its residuals, and
// goes down the ladder of plans. With another preconditioner it does nothing. All is collective.
#pragma once

#include <petscpc.h>

#include "simulation/solver/convergence.hpp"

namespace helmholtz {

class PlanWatch {
 public:
  // Keeps the plans of `state` up to date, which outlives this.
  PlanWatch(PC pc, Convergence& state);

  // Whether another plan should take over, which `state` then lists. With `isLast`, the solve will not go on
  // with this one.
  bool findsBetter(bool isLast);
  // Whether the plan in force has brought so little for so long that a solve of at most `limit` iterations
  // should end.
  bool isStuck(pseudodiff::Index limit) const;
  void takeBetter();
  // The iteration at which the plan in force began.
  pseudodiff::Index start() const { return start_; }

 private:
  void noteCurrent();

  PC pc_;
  Convergence& state_;
  bool isOurs_;
  pseudodiff::Index start_ = 0;
};

}  // namespace helmholtz
