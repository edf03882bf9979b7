/* The Helmholtz operator, a MATSHELL on a DMDA with one unknown per point:

     A u = sqrt(rho) div(1/rho grad(sqrt(rho) u)) + k^2 u,    pressure = sqrt(rho) u,

   with time as exp(-i omega t). Axes are the DMDA's, so axis 0 is the fastest in memory. Any split and
   any stencil width serve; cutting only the last axis saves a scatter.

   All calls are collective. Vectors are global vectors of the DMDA, and their values are copied. After
   any setter, call MatAssemblyBegin and MatAssemblyEnd. The matrix supports MatMult, MatMultTranspose,
   MatMultHermitianTranspose, MatResidual, MatMatMult with a dense matrix, MatGetDiagonal, MatCreateVecs
   and MatConvert to AIJ. */
#ifndef PSEUDODIFF_HELMHOLTZ_H
#define PSEUDODIFF_HELMHOLTZ_H

#include <petscdmda.h>
#include <petscmat.h>

#include "base.h"

/* Starts with order 8, unit spacing, uniform density and periodic faces. */
PSEUDODIFF_EXTERN PetscErrorCode MatCreateHelmholtz(DM da, Mat* A);

/* The same without the time and memory that a DMDA takes to set up. Vectors come from MatCreateVecs, and are
   laid out as those of a DMDA that cuts only its last axis. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzCreateOnSlabs(MPI_Comm comm, PetscInt dimension,
                                                           const PetscInt sizes[], Mat* A);

/* One value per axis. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetSpacing(Mat A, const PetscReal spacing[]);

/* 2, 4, 6 or 8. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetOrder(Mat A, PetscInt order);

typedef enum { PSEUDODIFF_PRECISION_DOUBLE, PSEUDODIFF_PRECISION_SINGLE } PseudodiffPrecision;

/* Single precision halves the memory of the medium and the density, and rounds them to seven digits. Set it
   before them, or both forms exist for a moment. At first it is double. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetPrecision(Mat A, PseudodiffPrecision precision);

/* Of the vectors that MatCreateVecs makes from now on, and of their duplicates; it needs no assembly. They
   mix with the matrix's other vectors in any operation. MatMult of two single vectors works in single
   precision, and MatResidual always in double. VecGetArray gives a copy, which is slow. At first it is
   double. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetVecPrecision(Mat A, PseudodiffPrecision precision);

/* Fits the stencil's weights to waves of up to this wavenumber, which makes their speed far more exact at the
   same cost. At first it is 0, for the usual weights of the order. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetLargestWavenumber(Mat A, PetscReal k);

/* A PML or a sponge takes the outermost `layer_points` points of the grid, and sets its strength from the
   medium there. Other kinds ignore that number. Both layers need complex PETSc. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetBoundary(Mat A, PetscInt axis, PseudodiffSide side,
                                                         PseudodiffBoundary kind, PetscInt layer_points);

/* A PML stretches its axis by 1 + i sigma, so that it reflects 1e-4 of a wave that meets it head on. Waves
   that graze it need more: this raises the mean of sigma across the layer to at least `sigma`. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetLeastStretch(Mat A, PetscInt axis, PseudodiffSide side,
                                                             PetscReal sigma);

/* k = omega / speed + i attenuation, in nepers per length. A NULL attenuation is lossless. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetMedium(Mat A, PetscReal omega, Vec speed, Vec attenuation);

/* The same, as k^2 itself. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetWavenumberSquared(Mat A, Vec k2);

/* Instead of either, the form of Acosta, Khajah and Palacios: A = c^2 Laplacian + omega^2 + i omega a.
   A complex speed c (1 - i zeta) absorbs. A NULL damping is zero. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetPaperMedium(Mat A, PetscReal omega, Vec speed, Vec damping);

/* Density at the points; NULL is uniform. Between two points it is their mean, unless set below. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetDensity(Mat A, Vec density);

/* Entry i is the density halfway between points i and i + 1 of `axis`. Call MatHelmholtzSetDensity first. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetFaceDensity(Mat A, PetscInt axis, Vec density);

/* Holds the pressure at zero wherever `mask` is not zero, as in air; NULL clears it. Give those points
   the speed and density of their surroundings. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetPressureRelease(Mat A, Vec mask);

/* The same for air whose surface lies between the points. `distance` is that of each point from the surface,
   and is negative in the air; beyond four steps only its sign counts. NULL clears it. Points that are
   nearer than PSEUDODIFF_SURFACE_MARGIN of the least spacing are held at zero too. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSetSurface(Mat A, Vec distance);
#define PSEUDODIFF_SURFACE_MARGIN 0.05

/* In place: turns s of rho div(1/rho grad p) + k^2 p = -s into the right-hand side for A. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSourceToRightHandSide(Mat A, Vec s);

/* In place: turns a solution u into the pressure. */
PSEUDODIFF_EXTERN PetscErrorCode MatHelmholtzSolutionToPressure(Mat A, Vec u);

#endif
