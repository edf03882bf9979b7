/* The preconditioner. Every setter overrides an automatic choice, is logically collective, and does
   nothing on a PC of another type. PETSC_DECIDE restores the automatic choice of a number. */
#ifndef PSEUDODIFF_PC_H
#define PSEUDODIFF_PC_H

#include <petscksp.h>

#include "base.h"

#define PCPSEUDODIFF "pseudodiff"

typedef enum { PC_PSEUDODIFF_TUNED, PC_PSEUDODIFF_PAPER } PCPseudodiffVariant;
typedef enum {
  PC_PSEUDODIFF_METHOD_AUTO,
  PC_PSEUDODIFF_METHOD_SWEEPS,
  PC_PSEUDODIFF_METHOD_NODE_SUM,
  PC_PSEUDODIFF_METHOD_DIRECT /* factors by MUMPS; see ladder.h */
} PCPseudodiffMethod;
typedef enum { PC_PSEUDODIFF_AUTO, PC_PSEUDODIFF_SINGLE, PC_PSEUDODIFF_DOUBLE } PCPseudodiffPrecision;
typedef enum { PC_PSEUDODIFF_FUSED, PC_PSEUDODIFF_FFTW_MPI } PCPseudodiffTransforms;

/* -pc_pseudodiff_variant */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetVariant(PC pc, PCPseudodiffVariant variant);

/* -pc_pseudodiff_method. Shifts, a coarse grid, passes or smoothing also select the node sum. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetMethod(PC pc, PCPseudodiffMethod method);

/* -pc_pseudodiff_nodes: the number of interpolation nodes along the wave speed. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetNodes(PC pc, PetscInt count);

/* -pc_pseudodiff_layer_nodes: the sweeps' nodes for each stretch of a PML, or the paper variant's extra
   nodes for a complex speed. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetLayerNodes(PC pc, PetscInt count);

/* -pc_pseudodiff_shift: one for all nodes, or one each from the fastest medium to the slowest. A count
   of 0 restores the automatic shifts. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetShifts(PC pc, PetscInt count, const PetscReal shifts[]);

/* -pc_pseudodiff_precision */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetPrecision(PC pc, PCPseudodiffPrecision precision);

/* -pc_pseudodiff_coarse_ppw: points per shortest wavelength of the grid that the node sum runs on.
   0 keeps the sum on the operator's grid. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetCoarsePPW(PC pc, PetscReal ppw);

/* -pc_pseudodiff_coarse_passes: how often one apply repeats the node sum on that grid. It is 1 without a
   coarse grid, in the paper's variant and with real scalars. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetCoarsePasses(PC pc, PetscInt count);

/* -pc_pseudodiff_smoothing: the weights' Gaussian blur, in shortest wavelengths. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetSmoothing(PC pc, PetscReal wavelengths);

/* -pc_pseudodiff_transforms: the node sum's planes and columns with FFTW-MPI's transposes between them, or
   FFTW-MPI's whole transforms wherever they can express the grid. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetTransforms(PC pc, PCPseudodiffTransforms transforms);

/* -pc_pseudodiff_wisdom: the folder that keeps FFTW's measured plans. NULL or "none" keeps none. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetWisdomFolder(PC pc, const char folder[]);

/* -pc_pseudodiff_grid: the sizes of a grid in natural order, from the axis that is fastest in memory.
   A dimension of 0 restores the search through the DM and the matrix's pattern. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetGrid(PC pc, PetscInt dimension, const PetscInt sizes[]);

typedef enum {
  PC_PSEUDODIFF_PAIRS_AUTO,
  PC_PSEUDODIFF_PAIRS_INTERLEAVED, /* each real part is followed by its imaginary part */
  PC_PSEUDODIFF_PAIRS_BLOCKS,      /* all real parts come first, in the whole vector or on each rank */
  PC_PSEUDODIFF_PAIRS_NONE
} PCPseudodiffComplexPairs;

/* -pc_pseudodiff_complex_pairs: how a matrix in real PETSc holds a complex equation. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetComplexPairs(PC pc, PCPseudodiffComplexPairs pairs);

/* A finite-element matrix needs the positions of its unknowns. They come from the DMPlex or DMDA of the KSP,
   or from PETSc's PCSetCoordinates, which does nothing until the PC has its type. */

/* -pc_pseudodiff_coordinates: a file of those positions, in the order of the matrix's rows. It takes the
   place of both. NULL for none. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetCoordinatesFile(PC pc, const char path[]);

/* After PCSetUp: the method and the number of nodes in force. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffGetMethod(PC pc, PCPseudodiffMethod* method);
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffGetNodes(PC pc, PetscInt* count);

/* Makes `shell` a PCSHELL that applies this preconditioner. `inner` may be NULL; it receives the PC that
   takes the setters, which belongs to the shell and reads options with the prefix that the shell has now. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffAttachToShell(PC shell, PC* inner);

/* The setters below describe an operator whose entries cannot be read, such as your own MATSHELL:

     A = diag(row scale) (Laplacian + k^2).

   They take effect once a medium is set, and the matrix is then not read. The grid is the DMDA of the PC or
   the matrix, or comes from PCPseudodiffSetGrid. Vectors are laid out as the matrix's, and are copied. */

typedef enum {
  PC_PSEUDODIFF_END_PERIODIC,       /* on both ends of an axis, or on neither */
  PC_PSEUDODIFF_END_DIRICHLET,      /* zero one step beyond the end point */
  PC_PSEUDODIFF_END_NEUMANN,        /* a mirror through the end point */
  PC_PSEUDODIFF_END_CELL_DIRICHLET, /* zero half a step beyond the end point */
  PC_PSEUDODIFF_END_CELL_NEUMANN,   /* a mirror half a step beyond the end point */
  PC_PSEUDODIFF_END_LAYER,          /* the grid ends in a PML or a sponge */
  PC_PSEUDODIFF_END_ABSORBING       /* the end's own rows let waves out */
} PCPseudodiffEnd;

/* k = omega / speed + i attenuation, in nepers per length. A NULL attenuation is lossless. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetMedium(PC pc, PetscReal omega, Vec speed, Vec attenuation);

/* The same, as k^2 itself. NULL goes back to reading the matrix. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetWavenumberSquared(PC pc, Vec k2);

/* Central differences of order 2, 4, 6 or 8, with one spacing per axis. Required. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetStencil(PC pc, PetscInt order, PetscInt dimension,
                                                        const PetscReal spacing[]);

/* Required for each axis. Two walls of one axis are both cell-centred, or neither is. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetEnds(PC pc, PetscInt axis, PCPseudodiffEnd low,
                                                     PCPseudodiffEnd high);

/* Such as c^2, or -h^2. NULL is 1. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetRowScale(PC pc, Vec scale);

/* The sign in exp(sign i omega t). It starts as -1, where loss makes Im k^2 positive; with +1,
   PCPseudodiffSetMedium takes k = omega / speed - i attenuation. */
PSEUDODIFF_EXTERN PetscErrorCode PCPseudodiffSetTimeSign(PC pc, PetscInt sign);

#endif
