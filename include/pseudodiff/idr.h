/* IDR(s), a Krylov method for any square system: -ksp_type idr. It holds 2 s + 3 vectors and never restarts
   for lack of memory, so it solves resonant problems on which restarted GMRES stalls. */
#ifndef PSEUDODIFF_IDR_H
#define PSEUDODIFF_IDR_H

#include <petscksp.h>

#include "base.h"

#ifndef KSPIDR
#define KSPIDR "idr"
#endif

/* -ksp_idr_s: from 1 to 64, and 4 at first. A KSP of another type ignores the call. */
PSEUDODIFF_EXTERN PetscErrorCode PseudodiffIDRSetS(KSP ksp, PetscInt s);

#endif
