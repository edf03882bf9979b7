/* What release 0.1.0 declared. This compiles only while the headers agree with it. */
#include <pseudodiff.h>

_Static_assert(PSEUDODIFF_BOUNDARY_PML == 0, "");
_Static_assert(PSEUDODIFF_BOUNDARY_SPONGE == 1, "");
_Static_assert(PSEUDODIFF_BOUNDARY_FREE == 2, "");
_Static_assert(PSEUDODIFF_BOUNDARY_RIGID == 3, "");
_Static_assert(PSEUDODIFF_BOUNDARY_PERIODIC == 4, "");
_Static_assert(PSEUDODIFF_LOW == 0, "");
_Static_assert(PSEUDODIFF_HIGH == 1, "");
_Static_assert(PC_PSEUDODIFF_TUNED == 0, "");
_Static_assert(PC_PSEUDODIFF_PAPER == 1, "");
_Static_assert(PC_PSEUDODIFF_AUTO == 0, "");
_Static_assert(PC_PSEUDODIFF_SINGLE == 1, "");
_Static_assert(PC_PSEUDODIFF_DOUBLE == 2, "");
_Static_assert(PC_PSEUDODIFF_END_PERIODIC == 0, "");
_Static_assert(PC_PSEUDODIFF_END_DIRICHLET == 1, "");
_Static_assert(PC_PSEUDODIFF_END_NEUMANN == 2, "");
_Static_assert(PC_PSEUDODIFF_END_CELL_DIRICHLET == 3, "");
_Static_assert(PC_PSEUDODIFF_END_CELL_NEUMANN == 4, "");
_Static_assert(PC_PSEUDODIFF_END_LAYER == 5, "");
_Static_assert(PC_PSEUDODIFF_END_ABSORBING == 6, "");

/* NOLINTBEGIN(readability-redundant-declaration): repeating them is the test. */
PetscErrorCode PseudodiffInitializePackage(void);
PetscErrorCode PseudodiffGetFastSize(PetscInt least, PetscInt* size);
PetscErrorCode MatCreateHelmholtz(DM da, Mat* A);
PetscErrorCode MatHelmholtzSetSpacing(Mat A, const PetscReal spacing[]);
PetscErrorCode MatHelmholtzSetOrder(Mat A, PetscInt order);
PetscErrorCode MatHelmholtzSetBoundary(Mat A, PetscInt axis, PseudodiffSide side, PseudodiffBoundary kind,
                                       PetscInt layer_points);
PetscErrorCode MatHelmholtzSetMedium(Mat A, PetscReal omega, Vec speed, Vec attenuation);
PetscErrorCode MatHelmholtzSetWavenumberSquared(Mat A, Vec k2);
PetscErrorCode MatHelmholtzSetPaperMedium(Mat A, PetscReal omega, Vec speed, Vec damping);
PetscErrorCode MatHelmholtzSetDensity(Mat A, Vec density);
PetscErrorCode MatHelmholtzSetFaceDensity(Mat A, PetscInt axis, Vec density);
PetscErrorCode MatHelmholtzSetPressureRelease(Mat A, Vec mask);
PetscErrorCode MatHelmholtzSourceToRightHandSide(Mat A, Vec s);
PetscErrorCode MatHelmholtzSolutionToPressure(Mat A, Vec u);
PetscErrorCode PCPseudodiffSetVariant(PC pc, PCPseudodiffVariant variant);
PetscErrorCode PCPseudodiffSetNodes(PC pc, PetscInt count);
PetscErrorCode PCPseudodiffSetLayerNodes(PC pc, PetscInt count);
PetscErrorCode PCPseudodiffSetShifts(PC pc, PetscInt count, const PetscReal shifts[]);
PetscErrorCode PCPseudodiffSetPrecision(PC pc, PCPseudodiffPrecision precision);
PetscErrorCode PCPseudodiffSetCoarsePPW(PC pc, PetscReal ppw);
PetscErrorCode PCPseudodiffSetCoarsePasses(PC pc, PetscInt count);
PetscErrorCode PCPseudodiffSetSmoothing(PC pc, PetscReal wavelengths);
PetscErrorCode PCPseudodiffSetWisdomFolder(PC pc, const char folder[]);
PetscErrorCode PCPseudodiffSetGrid(PC pc, PetscInt dimension, const PetscInt sizes[]);
PetscErrorCode PCPseudodiffGetNodes(PC pc, PetscInt* count);
PetscErrorCode PCPseudodiffAttachToShell(PC shell, PC* inner);
PetscErrorCode PCPseudodiffSetMedium(PC pc, PetscReal omega, Vec speed, Vec attenuation);
PetscErrorCode PCPseudodiffSetWavenumberSquared(PC pc, Vec k2);
PetscErrorCode PCPseudodiffSetStencil(PC pc, PetscInt order, PetscInt dimension, const PetscReal spacing[]);
PetscErrorCode PCPseudodiffSetEnds(PC pc, PetscInt axis, PCPseudodiffEnd low, PCPseudodiffEnd high);
PetscErrorCode PCPseudodiffSetRowScale(PC pc, Vec scale);
PetscErrorCode PCPseudodiffSetTimeSign(PC pc, PetscInt sign);
/* NOLINTEND(readability-redundant-declaration) */
