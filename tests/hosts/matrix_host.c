/* Solves the systems named by -cases, each from the file NAME.bin and with options prefixed by NAME_.
   -NAME_dmda nx,ny,nz moves a system onto a DMDA, -NAME_convert changes the type of its matrix,
   and -NAME_constant_null_space attaches one. */
#include <petscdmda.h>
#include <petscksp.h>

static PetscErrorCode printMessage(MPI_Comm comm, int line, const char* function, const char* file,
                                   PetscErrorCode code, PetscErrorType type, const char* message,
                                   void* context) {
  (void)comm, (void)line, (void)function, (void)file, (void)context;
  if (type == PETSC_ERROR_INITIAL) (void)PetscPrintf(PETSC_COMM_WORLD, "error: %s\n", message);
  return code;
}

static PetscErrorCode moveToDMDA(DM da, Mat* A, Vec* b) {
  AO order;
  Mat moved;
  Vec movedB;
  PetscInt first, end;
  const PetscScalar* entries;

  PetscFunctionBeginUser;
  PetscCall(DMDAGetAO(da, &order));
  PetscCall(DMSetMatrixPreallocateOnly(da, PETSC_TRUE));
  PetscCall(DMCreateMatrix(da, &moved));
  PetscCall(MatSetOption(moved, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
  PetscCall(DMCreateGlobalVector(da, &movedB));
  PetscCall(MatGetOwnershipRange(*A, &first, &end));
  PetscCall(VecGetArrayRead(*b, &entries));
  for (PetscInt row = first; row < end; ++row) {
    PetscInt count, to = row, toColumns[128];
    const PetscInt* columns;
    const PetscScalar* values;
    PetscCall(MatGetRow(*A, row, &count, &columns, &values));
    PetscCall(PetscArraycpy(toColumns, columns, count));
    PetscCall(AOApplicationToPetsc(order, 1, &to));
    PetscCall(AOApplicationToPetsc(order, count, toColumns));
    PetscCall(MatSetValues(moved, 1, &to, count, toColumns, values, INSERT_VALUES));
    PetscCall(VecSetValue(movedB, to, entries[row - first], INSERT_VALUES));
    PetscCall(MatRestoreRow(*A, row, &count, &columns, &values));
  }
  PetscCall(VecRestoreArrayRead(*b, &entries));
  PetscCall(MatAssemblyBegin(moved, MAT_FINAL_ASSEMBLY));
  PetscCall(MatAssemblyEnd(moved, MAT_FINAL_ASSEMBLY));
  PetscCall(VecAssemblyBegin(movedB));
  PetscCall(VecAssemblyEnd(movedB));
  PetscCall(MatDestroy(A));
  PetscCall(VecDestroy(b));
  *A = moved;
  *b = movedB;
  PetscFunctionReturn(0);
}

static PetscErrorCode load(const char* name, const char* prefix, Mat* A, Vec* b) {
  char path[PETSC_MAX_PATH_LEN], type[32];
  PetscViewer file;
  PetscInt sizes[3] = {1, 1, 1}, count = 3;
  PetscBool given;

  PetscFunctionBeginUser;
  PetscCall(PetscSNPrintf(path, sizeof path, "%s.bin", name));
  PetscCall(PetscViewerBinaryOpen(PETSC_COMM_WORLD, path, FILE_MODE_READ, &file));
  PetscCall(MatCreate(PETSC_COMM_WORLD, A));
  PetscCall(MatSetOptionsPrefix(*A, prefix));
  PetscCall(MatSetFromOptions(*A));
  PetscCall(MatLoad(*A, file));
  PetscCall(MatCreateVecs(*A, NULL, b));
  PetscCall(VecLoad(*b, file));
  PetscCall(PetscViewerDestroy(&file));
  PetscCall(PetscOptionsGetIntArray(NULL, prefix, "-dmda", sizes, &count, &given));
  if (given) {
    DM da;
    PetscCall(DMDACreate3d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE,
                           DMDA_STENCIL_BOX, sizes[0], sizes[1], sizes[2], PETSC_DECIDE, PETSC_DECIDE,
                           sizes[2] > 1 ? PETSC_DECIDE : 1, 1, 1, NULL, NULL, NULL, &da));
    PetscCall(DMSetUp(da));
    PetscCall(moveToDMDA(da, A, b));
    PetscCall(DMDestroy(&da));
  }
  PetscCall(PetscOptionsGetString(NULL, prefix, "-convert", type, sizeof type, &given));
  if (given) PetscCall(MatConvert(*A, type, MAT_INPLACE_MATRIX, A));
  PetscCall(PetscOptionsHasName(NULL, prefix, "-constant_null_space", &given));
  if (given) {
    MatNullSpace space;
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_TRUE, 0, NULL, &space));
    PetscCall(MatSetNullSpace(*A, space));
    PetscCall(MatNullSpaceDestroy(&space));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode solve(KSP ksp, Mat A, Vec b) {
  Vec x, r;
  PC pc;
  PetscInt iterations;
  PetscReal residual, size;

  PetscFunctionBeginUser;
  PetscCall(KSPSetOperators(ksp, A, A));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPSetUp(ksp));
  PetscCall(MatCreateVecs(A, &x, &r));
  PetscCall(KSPSolve(ksp, b, x));
  PetscCall(KSPGetIterationNumber(ksp, &iterations));
  PetscCall(MatResidual(A, b, x, r));
  PetscCall(VecNorm(r, NORM_2, &residual));
  PetscCall(VecNorm(b, NORM_2, &size));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "iterations %d residual %g\n", (int)iterations, residual / size));
  PetscCall(KSPGetPC(ksp, &pc));
  PetscCall(PCView(pc, PETSC_VIEWER_STDOUT_WORLD));
  PetscCall(VecDestroy(&x));
  PetscCall(VecDestroy(&r));
  PetscFunctionReturn(0);
}

int main(int argc, char** argv) {
  char* names[256];
  PetscInt count = 256;
  int ranks;

  PetscCall(PetscInitialize(&argc, &argv, NULL, NULL));
  PetscCallMPI(MPI_Comm_size(PETSC_COMM_WORLD, &ranks));
  PetscCall(PetscOptionsGetStringArray(NULL, NULL, "-cases", names, &count, NULL));
  for (PetscInt i = 0; i < count; ++i) {
    char prefix[128];
    Mat A;
    Vec b;
    KSP ksp;
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "== %s\n", names[i]));
    PetscCall(PetscSNPrintf(prefix, sizeof prefix, "%s_", names[i]));
    PetscCall(load(names[i], prefix, &A, &b));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
    PetscCall(KSPSetOptionsPrefix(ksp, prefix));
    PetscCall(PetscPushErrorHandler(printMessage, NULL));
    int failures = solve(ksp, A, b) != 0;
    PetscCall(PetscPopErrorHandler());
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &failures, 1, MPI_INT, MPI_SUM, PETSC_COMM_WORLD));
    PetscCheck(failures % ranks == 0, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "Only some ranks saw the error");
    PetscCall(KSPDestroy(&ksp));
    PetscCall(MatDestroy(&A));
    PetscCall(VecDestroy(&b));
    PetscCall(PetscFree(names[i]));
  }
  PetscCall(PetscFinalize());
  return 0;
}
