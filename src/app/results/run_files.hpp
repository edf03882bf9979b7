// The results that hold all solves of a run. `outcomes` are those of all tasks, in order.
#pragma once

#include "app/results/outcome.hpp"
#include "formats/trace_output.hpp"

namespace helmholtz {

// Collective. Adds the times of this rank's solves to its `own`.
RunCost costOf(MPI_Comm comm, Seconds own, const std::vector<Outcome>& solved);

// These do not communicate.
Gather gatherOf(const Job& job, const std::vector<Outcome>& outcomes);
// Writes recordings and traces only if all solves converged.
void writeRunFiles(const Job& job, const std::vector<Outcome>& outcomes, const RunCost& cost);

}  // namespace helmholtz
