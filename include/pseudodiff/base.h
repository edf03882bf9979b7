/* What the operator and the preconditioner share. */
#ifndef PSEUDODIFF_BASE_H
#define PSEUDODIFF_BASE_H

#include <petscsys.h>

#ifdef __cplusplus
#define PSEUDODIFF_EXTERN extern "C" __attribute__((visibility("default")))
#else
#define PSEUDODIFF_EXTERN extern __attribute__((visibility("default")))
#endif

typedef enum {
  PSEUDODIFF_BOUNDARY_PML,     /* the outermost points are a perfectly matched layer */
  PSEUDODIFF_BOUNDARY_SPONGE,  /* the outermost points are a lossy layer */
  PSEUDODIFF_BOUNDARY_FREE,    /* zero pressure on the outermost points */
  PSEUDODIFF_BOUNDARY_RIGID,   /* zero normal velocity on the outermost points */
  PSEUDODIFF_BOUNDARY_PERIODIC /* on both faces of an axis, or on neither */
} PseudodiffBoundary;

typedef enum { PSEUDODIFF_LOW, PSEUDODIFF_HIGH } PseudodiffSide;

/* Registers the PC type. Call it after PetscInitialize; -dll_append and MatCreateHelmholtz do so too. */
PSEUDODIFF_EXTERN PetscErrorCode PseudodiffInitializePackage(void);

/* A number of points, at least `least`, that transforms quickly along a periodic or absorbing axis. */
PSEUDODIFF_EXTERN PetscErrorCode PseudodiffGetFastSize(PetscInt least, PetscInt* size);

#endif
