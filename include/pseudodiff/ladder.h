/* The preconditioner's plans form a ladder: sweeps with more and more damping, the node sum, and direct
   solves. PCSetUp tries them on seeded noise, and keeps the first that works. All of this is collective. */
#ifndef PSEUDODIFF_LADDER_H
#define PSEUDODIFF_LADDER_H

#include "pc.h"

/* -pc_pseudodiff_trial. Without the trial, the first plan that is stable stays in force. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetTrial(PC pc, PetscBool trial);

/* -pc_pseudodiff_factor_memory: the bytes that a direct solve may take, over all ranks. 0 allows none, and
   PETSC_DECIDE half of what is free. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetFactorMemory(PC pc, PetscReal bytes);

/* After PCSetUp: the plan in force, as in "sweeps". The name lasts until the next PCSetUp. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffGetPlan(PC pc, const char** name);
/* The bytes of a direct solve that was wanted and did not fit, or 0. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffGetRefusedMemory(PC pc, PetscReal* bytes);

/* A program can spare the trial, and let its own solve judge the plan. After each iteration it passes the
   `count` residual norms since the plan came into force or the solve began, and the norm that it aims at.
   `last` says that it will not go on with this plan, as after a breakdown. `next` receives the name of a plan
   that should take over, or NULL. The PC itself stays as it is. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffJudgePlan(PC pc, PetscInt count, const PetscReal residuals[],
                                                       PetscReal goal, PetscBool last, const char** next);

/* Sets up that plan, or another if it cannot be. Call it between two calls of KSPSolve. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffNextPlan(PC pc);

#endif
