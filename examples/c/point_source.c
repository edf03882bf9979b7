/* A point source in open water, through the C API, against the exact field. It needs complex PETSc.

     cc point_source.c -o point_source $(pkg-config --cflags --libs pseudodiff) -lm
     mpiexec -n 2 ./point_source -ksp_view */
#include <pseudodiff.h>

int main(int argc, char** argv) {
  const PetscInt n = 128, centre = n / 2, receiver = centre + 40;
  const PetscReal speed = 1500, omega = 2 * PETSC_PI * 500e3, h = 0.5e-3, spacing[] = {h, h};
  DM da;
  Mat A;
  KSP ksp;
  PC pc;
  Vec c, s, p;
  DMDALocalInfo own;
  PetscScalar** values;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, n, n, 1,
                         PETSC_DECIDE, 1, 1, NULL, NULL, &da));
  PetscCall(DMSetUp(da));
  PetscCall(DMDAGetLocalInfo(da, &own));
  PetscCall(DMCreateGlobalVector(da, &c));
  PetscCall(DMCreateGlobalVector(da, &s));
  PetscCall(DMCreateGlobalVector(da, &p));
  const int ownsCentreLine = own.ys <= centre && centre < own.ys + own.ym;

  PetscCall(VecSet(c, speed));
  PetscCall(MatCreateHelmholtz(da, &A));
  PetscCall(MatHelmholtzSetSpacing(A, spacing));
  PetscCall(MatHelmholtzSetMedium(A, omega, c, NULL));
  for (PetscInt axis = 0; axis < 2; ++axis) {
    PetscCall(MatHelmholtzSetBoundary(A, axis, PSEUDODIFF_LOW, PSEUDODIFF_BOUNDARY_PML, 10));
    PetscCall(MatHelmholtzSetBoundary(A, axis, PSEUDODIFF_HIGH, PSEUDODIFF_BOUNDARY_PML, 10));
  }
  PetscCall(MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY));

  PetscCall(DMDAVecGetArray(da, s, &values));
  if (ownsCentreLine) values[centre][centre] = 1 / (h * h);
  PetscCall(DMDAVecRestoreArray(da, s, &values));
  PetscCall(MatHelmholtzSourceToRightHandSide(A, s));

  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOperators(ksp, A, A));
  PetscCall(KSPSetType(ksp, KSPFGMRES)); /* whose residual is the true one */
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCSetType(pc, PCPSEUDODIFF));
  PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPSolve(ksp, s, p));
  PetscCall(MatHelmholtzSolutionToPressure(A, p));

  const PetscReal kr = omega / speed * h * (PetscReal)(receiver - centre);
  const PetscScalar exact = PETSC_i / 4 * (j0(kr) + PETSC_i * y0(kr));
  PetscCall(DMDAVecGetArray(da, p, &values));
  if (ownsCentreLine)
    PetscCall(PetscPrintf(PETSC_COMM_SELF, "Relative error at 20 mm: %.1e\n",
                          PetscAbsScalar(values[centre][receiver] / exact - 1)));
  PetscCall(DMDAVecRestoreArray(da, p, &values));

  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&A));
  PetscCall(VecDestroy(&c));
  PetscCall(VecDestroy(&s));
  PetscCall(VecDestroy(&p));
  PetscCall(DMDestroy(&da));
  PetscCall(PetscFinalize());
  return 0;
}
