/* The threads of this rank. They never call MPI or PETSc, so MPI_THREAD_FUNNELED is enough. */
#ifndef PSEUDODIFF_THREADS_H
#define PSEUDODIFF_THREADS_H

#include "base.h"

/* From 1 to PSEUDODIFF_MAX_THREADS, at any time. At first it is OMP_NUM_THREADS, or 1 without that. */
PSEUDODIFF_EXTERN PetscErrorCode PseudodiffSetThreads(PetscInt threads);
PSEUDODIFF_EXTERN PetscErrorCode PseudodiffGetThreads(PetscInt* threads);
#define PSEUDODIFF_MAX_THREADS 256

/* Calls task(i, context) for each i from 0 to count - 1, in any order. Together they take about as long as
   a simple loop over so many `values`, which sets how many threads share them. Inside a task it runs on that
   task's thread alone. */
PSEUDODIFF_EXTERN void PseudodiffRunTasks(PetscInt64 count, PetscInt64 values,
                                          void (*task)(PetscInt64 i, void* context), void* context);

#endif
