/* GCR for several right-hand sides at once: -ksp_type lockstep, with KSPMatSolve. Each column has a
   recurrence of its own, and takes the steps that it would take alone. They share each call of PCMatApply
   and MatMatMult, in which threads can take whole columns, and each sum over the ranks.

   The preconditioner is on the right, and may vary. The norm that monitors get is the largest relative
   residual of any column. A column ends at -ksp_rtol or -ksp_atol; other tests of convergence are not used.
 */
#ifndef PSEUDODIFF_LOCKSTEP_H
#define PSEUDODIFF_LOCKSTEP_H

#include <petscksp.h>

#include "base.h"

#define KSPLOCKSTEP "lockstep"

/* -ksp_lockstep_restart: 4 at first. Each column holds twice as many vectors, and one more. */
PSEUDODIFF_EXTERN PetscErrorCode PseudodiffLockstepSetRestart(KSP ksp, PetscInt restart);

/* The relative residual of each column, in a monitor or after a solve. The array stays the KSP's. */
PSEUDODIFF_EXTERN PetscErrorCode PseudodiffLockstepGetResiduals(KSP ksp, const PetscReal* residuals[]);

#endif
