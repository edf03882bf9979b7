// Preconditions a MATSHELL of your own, Laplacian + k^2 in a box with a lens, by describing its medium.
#include <petscdmda.h>
#include <pseudodiff.h>

#include <cmath>

namespace {

constexpr PetscInt n = 127;
constexpr PetscReal h = 1.0 / (n + 1);

PetscScalar wavenumberSquared(PetscInt i, PetscInt j) {
  const double radius = std::hypot((i + 1) * h - 0.5, (j + 1) * h - 0.5);
  return 400 * (1 + 0.3 * std::exp(-50 * radius * radius));
}

// The ghost points beyond the grid stay zero, which makes the walls Dirichlet.
PetscErrorCode multiply(Mat A, Vec x, Vec y) {
  DM da;
  Vec ghosted;
  DMDALocalInfo own;
  PetscScalar **u, **out;

  PetscFunctionBeginUser;
  PetscCall(MatGetDM(A, &da));
  PetscCall(DMDAGetLocalInfo(da, &own));
  PetscCall(DMGetLocalVector(da, &ghosted));
  PetscCall(VecZeroEntries(ghosted));
  PetscCall(DMGlobalToLocal(da, x, INSERT_VALUES, ghosted));
  PetscCall(DMDAVecGetArray(da, ghosted, &u));
  PetscCall(DMDAVecGetArray(da, y, &out));
  for (PetscInt j = own.ys; j < own.ys + own.ym; ++j)
    for (PetscInt i = own.xs; i < own.xs + own.xm; ++i)
      out[j][i] = (u[j][i - 1] + u[j][i + 1] + u[j - 1][i] + u[j + 1][i] - 4.0 * u[j][i]) / (h * h) +
                  wavenumberSquared(i, j) * u[j][i];
  PetscCall(DMDAVecRestoreArray(da, y, &out));
  PetscCall(DMDAVecRestoreArray(da, ghosted, &u));
  PetscCall(DMRestoreLocalVector(da, &ghosted));
  PetscFunctionReturn(PetscErrorCode{});
}

PetscErrorCode describeMedium(PC pc, DM da) {
  const PetscReal spacing[] = {h, h};
  Vec k2;
  DMDALocalInfo own;
  PetscScalar** values;

  PetscFunctionBeginUser;
  PetscCall(DMDAGetLocalInfo(da, &own));
  PetscCall(DMCreateGlobalVector(da, &k2));
  PetscCall(DMDAVecGetArray(da, k2, &values));
  for (PetscInt j = own.ys; j < own.ys + own.ym; ++j)
    for (PetscInt i = own.xs; i < own.xs + own.xm; ++i) values[j][i] = wavenumberSquared(i, j);
  PetscCall(DMDAVecRestoreArray(da, k2, &values));

  PetscCall(PCSetType(pc, PCPSEUDODIFF));
  PetscCall(PCPseudodiffSetWavenumberSquared(pc, k2));
  PetscCall(PCPseudodiffSetStencil(pc, 2, 2, spacing));
  for (PetscInt axis = 0; axis < 2; ++axis)
    PetscCall(PCPseudodiffSetEnds(pc, axis, PC_PSEUDODIFF_END_DIRICHLET, PC_PSEUDODIFF_END_DIRICHLET));
  PetscCall(VecDestroy(&k2));
  PetscFunctionReturn(PetscErrorCode{});
}

}  // namespace

int main(int argc, char** argv) {
  DM da;
  Mat A;
  KSP ksp;
  PC pc;
  Vec exact, b, x;
  PetscReal error;
#if PETSC_VERSION_GE(3, 24, 0)
  const auto product = reinterpret_cast<PetscErrorCodeFn*>(multiply);
#else
  const auto product = reinterpret_cast<void (*)()>(multiply);
#endif

  PetscCall(PetscInitialize(&argc, &argv, nullptr, nullptr));
  PetscCall(PseudodiffInitializePackage());
  PetscCall(DMDACreate2d(PETSC_COMM_WORLD, DM_BOUNDARY_GHOSTED, DM_BOUNDARY_GHOSTED, DMDA_STENCIL_STAR, n, n,
                         PETSC_DECIDE, PETSC_DECIDE, 1, 1, nullptr, nullptr, &da));
  PetscCall(DMSetMatType(da, MATSHELL));
  PetscCall(DMSetUp(da));
  PetscCall(DMCreateMatrix(da, &A));
  PetscCall(MatShellSetOperation(A, MATOP_MULT, product));
  PetscCall(DMCreateGlobalVector(da, &exact));
  PetscCall(VecDuplicate(exact, &b));
  PetscCall(VecDuplicate(exact, &x));
  PetscCall(VecSet(exact, 1));
  PetscCall(MatMult(A, exact, b));

  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOperators(ksp, A, A));
  PetscCall(KSPSetTolerances(ksp, 1e-8, PETSC_DEFAULT, PETSC_DEFAULT, 200));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(describeMedium(pc, da));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(VecAXPY(x, -1, exact));
  PetscCall(VecNorm(x, NORM_INFINITY, &error));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "Largest error: %.1e\n", error));

  PetscCall(KSPDestroy(&ksp));
  PetscCall(MatDestroy(&A));
  for (Vec* vector : {&exact, &b, &x}) PetscCall(VecDestroy(vector));
  PetscCall(DMDestroy(&da));
  PetscCall(PetscFinalize());
  return 0;
}
