/* A host that is careless with FFTW: it ends FFTW between two solves, as destroying PETSc's MATFFTW does, and
   like MKL it has FFTW's name for sine transforms and plans none. Prints the iterations of each solve. */
#include <fftw3-mpi.h>
#include <pseudodiff.h>

fftw_plan fftw_plan_guru64_r2r(int rank, const fftw_iodim64* sizes, int loopRank, const fftw_iodim64* loops,
                               double* in, double* out, const fftw_r2r_kind* kinds, unsigned flags) {
  (void)rank, (void)sizes, (void)loopRank, (void)loops, (void)in, (void)out, (void)kinds, (void)flags;
  return NULL;
}

int main(int argc, char** argv) {
  DM da;
  Mat A;
  KSP ksp;
  Vec b, x;
  PetscInt iterations;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, 151, 101, 1,
                         PETSC_DECIDE, 1, 1, NULL, NULL, &da));
  PetscCall(DMSetUp(da));
  PetscCall(MatCreateHelmholtz(da, &A));
  PetscCall(MatCreateVecs(A, &x, &b));
  PetscCall(VecSet(b, 0.3));
  PetscCall(MatHelmholtzSetWavenumberSquared(A, b));
  for (PetscInt axis = 0; axis < 2; ++axis) {
    PetscCall(MatHelmholtzSetBoundary(A, axis, PSEUDODIFF_LOW, PSEUDODIFF_BOUNDARY_FREE, 0));
    PetscCall(MatHelmholtzSetBoundary(A, axis, PSEUDODIFF_HIGH, PSEUDODIFF_BOUNDARY_RIGID, 0));
  }
  PetscCall(MatAssemblyBegin(A, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY));
  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOperators(ksp, A, A));
  PetscCall(KSPSetFromOptions(ksp));

  for (int solve = 0; solve < 2; ++solve) {
    PetscCall(KSPSolve(ksp, b, x));
    PetscCall(KSPGetIterationNumber(ksp, &iterations));
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d\n", (int)iterations));
    fftw_mpi_cleanup();
  }

  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&A));
  PetscCall(VecDestroy(&b));
  PetscCall(VecDestroy(&x));
  PetscCall(DMDestroy(&da));
  PetscCall(PetscFinalize());
  return 0;
}
