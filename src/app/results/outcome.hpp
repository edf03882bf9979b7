// What one solve gave, and the report of all of them.
#pragma once

#include "app/job/job.hpp"
#include "simulation/common/stages.hpp"
#include "simulation/measurements/focus.hpp"
#include "simulation/simulation.hpp"

namespace helmholtz {

struct Outcome {
  Index task = 0;
  Convergence convergence;
  Seconds seconds;
  // These two only if it converged. A solve that only records has no focus.
  Focus focus;
  std::vector<Complex> recorded;
  bool resumed = false;  // An earlier run solved it.

  bool hasFocus() const { return !focus.position.empty(); }
};

Outcome outcomeOf(Index task, const Solution& solution);

// One line, for the journal and for other ranks.
std::string encoded(const Outcome& outcome);
// Nothing if the line is damaged.
std::optional<Outcome> decodedOutcome(const std::string& line);

// Of this run alone, on its slowest rank.
struct RunCost {
  Seconds seconds;
  double peakMemoryBytes = 0;
};

// `outcomes` are those of all tasks, in order.
std::string reportText(const Job& job, const std::vector<Outcome>& outcomes, const RunCost& cost);

}  // namespace helmholtz
