/* A source in open water, with PETSc's own quadratic elements on a DMPlex. It needs complex PETSc. The
   program knows nothing of pseudodiff, which takes the positions of the unknowns from the solver's DM.

     mpicc dmplex.c -o dmplex $(pkg-config --cflags --libs PETSc) -lm
     mpiexec -n 2 ./dmplex -dll_append PREFIX/lib/libpseudodiff.so -pc_type pseudodiff -ksp_view */
#include <petscdmplex.h>
#include <petscds.h>
#include <petscsnes.h>

/* Lengths are in wavelengths. The outermost part of the square is a PML. */
static const PetscReal k = 2 * PETSC_PI, halfWidth = 5, layerWidth = 1, sourceWidth = 0.15;

static PetscScalar stretch(PetscReal x) {
  const PetscReal depth = PetscMax(PetscAbsReal(x) - (halfWidth - layerWidth), 0) / layerWidth;
  return 1 + 3 * PETSC_i * depth * depth;
}

/* PetscDS hands every term the same arguments, of which these use only the position. */
#define TERM_ARGUMENTS                                                                                  \
  PetscInt dim, PetscInt Nf, PetscInt NfAux, const PetscInt uOff[], const PetscInt uOff_x[],            \
      const PetscScalar u[], const PetscScalar u_t[], const PetscScalar u_x[], const PetscInt aOff[],   \
      const PetscInt aOff_x[], const PetscScalar a[], const PetscScalar a_t[], const PetscScalar a_x[], \
      PetscReal t

static void source(TERM_ARGUMENTS, const PetscReal x[], PetscInt count, const PetscScalar constants[],
                   PetscScalar value[]) {
  const PetscReal spread = 2 * sourceWidth * sourceWidth;
  value[0] = PetscExpReal(-(x[0] * x[0] + x[1] * x[1]) / spread) / (PETSC_PI * spread);
}

static void mass(TERM_ARGUMENTS, PetscReal shift, const PetscReal x[], PetscInt count,
                 const PetscScalar constants[], PetscScalar value[]) {
  value[0] = -k * k * stretch(x[0]) * stretch(x[1]);
}

static void stiffness(TERM_ARGUMENTS, PetscReal shift, const PetscReal x[], PetscInt count,
                      const PetscScalar constants[], PetscScalar value[]) {
  value[0] = stretch(x[1]) / stretch(x[0]);
  value[3] = stretch(x[0]) / stretch(x[1]);
}

static PetscErrorCode createMesh(DM* dm) {
  PetscFE element;
  PetscDS terms;

  PetscFunctionBeginUser;
  PetscCall(PetscOptionsInsertString(NULL, "-dm_plex_simplex 0 -dm_plex_box_faces 40,40"));
  PetscCall(PetscOptionsInsertString(NULL, "-dm_plex_box_lower -5,-5 -dm_plex_box_upper 5,5"));
  PetscCall(DMCreate(PETSC_COMM_WORLD, dm));
  PetscCall(DMSetType(*dm, DMPLEX));
  PetscCall(DMSetFromOptions(*dm));
  PetscCall(PetscFECreateLagrange(PETSC_COMM_SELF, 2, 1, PETSC_FALSE, 2, PETSC_DETERMINE, &element));
  PetscCall(DMSetField(*dm, 0, NULL, (PetscObject)element));
  PetscCall(PetscFEDestroy(&element));
  PetscCall(DMCreateDS(*dm));
  PetscCall(DMGetDS(*dm, &terms));
  PetscCall(PetscDSSetResidual(terms, 0, source, NULL));
  PetscCall(PetscDSSetJacobian(terms, 0, 0, mass, NULL, NULL, stiffness));
  PetscCall(DMPlexSetSNESLocalFEM(*dm, NULL, NULL, NULL));
  PetscFunctionReturn(0);
}

int main(int argc, char** argv) {
  DM dm;
  SNES assembler;
  KSP ksp;
  Mat A;
  Vec u, f;
  PetscInt iterations;
  PetscScalar work;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCall(createMesh(&dm));
  PetscCall(DMCreateMatrix(dm, &A));
  PetscCall(MatCreateVecs(A, &u, &f));
  PetscCall(SNESCreate(PETSC_COMM_WORLD, &assembler));
  PetscCall(SNESSetDM(assembler, dm));
  PetscCall(SNESComputeFunction(assembler, u, f));
  PetscCall(SNESComputeJacobian(assembler, u, A, A));

  PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
  PetscCall(KSPSetOperators(ksp, A, A)); /* A knows its DM. For another matrix, call KSPSetDM. */
  PetscCall(KSPSetPCSide(ksp, PC_RIGHT));
  PetscCall(KSPSetTolerances(ksp, 1e-6, PETSC_DEFAULT, PETSC_DEFAULT, 500));
  PetscCall(KSPSetErrorIfNotConverged(ksp, PETSC_TRUE));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPSolve(ksp, f, u));
  PetscCall(KSPGetIterationNumber(ksp, &iterations));

  PetscCall(VecDot(u, f, &work));
  const PetscReal exact = PetscExpReal(-k * k * sourceWidth * sourceWidth) / 4;
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "%d iterations. Relative error of the radiated power: %.1e\n",
                        (int)iterations, PetscAbsReal(PetscImaginaryPart(work) / exact - 1)));

  PetscCall(KSPDestroy(&ksp));
  PetscCall(SNESDestroy(&assembler));
  PetscCall(MatDestroy(&A));
  PetscCall(VecDestroy(&u));
  PetscCall(VecDestroy(&f));
  PetscCall(DMDestroy(&dm));
  PetscCall(PetscFinalize());
  return 0;
}
