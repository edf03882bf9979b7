// Iterates on several shots at once, so that each thread has a shot to itself.
#pragma once

#include "simulation/solver/convergence.hpp"
#include "simulation/solver/krylov.hpp"

namespace helmholtz {

// Collective. It ends when all have converged by the method's own measure, or one stalls. Each state has the
// iterations so far and their history, and is not yet judged. `afterIteration` sees the slowest.
std::vector<Convergence> iterateInLockstep(PC pc, const SolverSettings& settings, int restart,
                                           const std::vector<pseudodiff::OwnedVec>& rightHandSides,
                                           const std::vector<pseudodiff::OwnedVec>& solutions,
                                           const Observer& afterIteration);

}  // namespace helmholtz
