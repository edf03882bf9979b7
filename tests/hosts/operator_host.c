/* Solves with our own operator of -order and a PML of 10 points, or with an -assembled copy of it.
   The file operator.bin holds k^2 and the right-hand side, at unit spacing on -da_grid_x by -da_grid_y. */
#include <pseudodiff.h>

int main(int argc, char** argv) {
  DM da;
  Mat A;
  KSP ksp;
  Vec k2, b, x;
  PetscViewer file;
  PetscInt order = 2, iterations;
  PetscBool assembled;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(PetscOptionsGetInt(NULL, NULL, "-order", &order, NULL));
  PetscCall(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, 4, 4, 1,
                         PETSC_DECIDE, 1, 1, NULL, NULL, &da));
  PetscCall(DMSetFromOptions(da));
  PetscCall(DMSetUp(da));
  PetscCall(DMCreateGlobalVector(da, &k2));
  PetscCall(VecDuplicate(k2, &b));
  PetscCall(VecDuplicate(k2, &x));
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, "operator.bin", FILE_MODE_READ, &file));
  PetscCall(VecLoad(k2, file));
  PetscCall(VecLoad(b, file));

  PetscCall(MatCreateHelmholtz(da, &A));
  PetscCall(MatHelmholtzSetOrder(A, order));
  PetscCall(MatHelmholtzSetWavenumberSquared(A, k2));
  for (PetscInt axis = 0; axis < 2; ++axis) {
    PetscCall(MatHelmholtzSetBoundary(A, axis, PSEUDODIFF_LOW, PSEUDODIFF_BOUNDARY_PML, 10));
    PetscCall(MatHelmholtzSetBoundary(A, axis, PSEUDODIFF_HIGH, PSEUDODIFF_BOUNDARY_PML, 10));
  }
  PetscCall(MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY));

  PetscCall(PetscOptionsHasName(NULL, NULL, "-assembled", &assembled));
  if (assembled) {
    Mat shell = A;
    PetscCall(MatConvert(shell, MATAIJ, MAT_INITIAL_MATRIX, &A));
    PetscCall(MatDestroy(&shell));
  }

  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOperators(ksp, A, A));
  PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(KSPGetIterationNumber(ksp, &iterations));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d\n", (int)iterations));

  PetscCall(PetscViewerDestroy(&file));
  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&A));
  PetscCall(VecDestroy(&k2));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&x));
  PetscCall(DMDestroy(&da));
  PetscCall(PetscFinalize());
  return 0;
}
