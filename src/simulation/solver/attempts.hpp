// One right-hand side, solved by as many runs of a Krylov method as the true residual needs. All is
// collective.
#pragma once

#include "simulation/solver/convergence.hpp"
#include "simulation/solver/krylov.hpp"

namespace helmholtz {

double pointsOf(Mat matrix);
// Whether single precision holds the residuals and corrections of this right-hand side.
bool fitsSingle(Vec b);

// `x` starts as zero, unless `begun` has the iterations that it has had. `afterIteration` may be empty.
Convergence solveToTrueResidual(Mat matrix, PC pc, const SolverSettings& settings, Vec b, Vec x,
                                const Observer& afterIteration, Convergence begun = {});

}  // namespace helmholtz
