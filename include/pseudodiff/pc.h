/* The preconditioner. Every setter overrides an automatic choice, is logically collective, and does
   nothing on a PC of another type. PETSC_DECIDE restores the automatic choice of a number. */
#ifndef PSEUDODIFF_PC_H
#define PSEUDODIFF_PC_H

#include <petscksp.h>

#include "base.h"

#define PCPSEUDODIFF "pseudodiff"

typedef enum { PC_PSEUDODIFF_TUNED, PC_PSEUDODIFF_PAPER } PCPseudodiffVariant;
typedef enum { PC_PSEUDODIFF_AUTO, PC_PSEUDODIFF_SINGLE, PC_PSEUDODIFF_DOUBLE } PCPseudodiffPrecision;

/* -pc_pseudodiff_variant */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetVariant(PC pc, PCPseudodiffVariant variant);

/* -pc_pseudodiff_nodes: the number of interpolation nodes along the wave speed. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetNodes(PC pc, PetscInt count);

/* -pc_pseudodiff_layer_nodes: the paper variant's extra nodes for a complex speed. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetLayerNodes(PC pc, PetscInt count);

/* -pc_pseudodiff_shift: one for all nodes, or one each from the fastest medium to the slowest. A count
   of 0 restores the automatic shifts. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetShifts(PC pc, PetscInt count, const PetscReal shifts[]);

/* -pc_pseudodiff_precision */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetPrecision(PC pc, PCPseudodiffPrecision precision);

/* -pc_pseudodiff_coarse_ppw: points per shortest wavelength of the grid that the node sum runs on.
   0 keeps the sum on the operator's grid. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetCoarsePPW(PC pc, PetscReal ppw);

/* -pc_pseudodiff_smoothing: the weights' Gaussian blur, in shortest wavelengths. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetSmoothing(PC pc, PetscReal wavelengths);

/* After PCSetUp: the number of nodes in force. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffGetNodes(PC pc, PetscInt* count);

#endif
