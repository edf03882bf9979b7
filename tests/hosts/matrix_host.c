/* Solves the systems named by -cases, each from the file NAME.bin and with options prefixed by NAME_.
   -NAME_dmda nx,ny,nz moves a system onto a DMDA, -NAME_convert changes the type of its matrix,
   and -NAME_constant_null_space attaches one. -NAME_coordinates DIM reads positions that follow in the file,
   and -NAME_transposed solves the transposed system. */
#include <petscdmda.h>
#include <petscksp.h>
#include <sys/resource.h>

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

/* With one position per row, they are split among the ranks as the rows are. */
static PetscErrorCode loadCoordinates(PetscViewer file, PetscInt dimension, Vec* coordinates) {
  PetscFunctionBeginUser;
  PetscCall(VecCreate(PETSC_COMM_WORLD, coordinates));
  PetscCall(VecSetBlockSize(*coordinates, dimension));
  PetscCall(VecLoad(*coordinates, file));
  PetscFunctionReturn(0);
}

static PetscErrorCode setCoordinates(PC pc, Vec coordinates) {
  PetscInt dimension, count;
  PetscReal* values;
  const PetscScalar* entries;

  PetscFunctionBeginUser;
  PetscCall(VecGetBlockSize(coordinates, &dimension));
  PetscCall(VecGetLocalSize(coordinates, &count));
  PetscCall(PetscMalloc1(count, &values));
  PetscCall(VecGetArrayRead(coordinates, &entries));
  for (PetscInt i = 0; i < count; ++i) values[i] = PetscRealPart(entries[i]);
  PetscCall(VecRestoreArrayRead(coordinates, &entries));
  PetscCall(PCSetCoordinates(pc, dimension, count / dimension, values));
  PetscCall(PetscFree(values));
  PetscFunctionReturn(0);
}

static PetscErrorCode load(const char* name, const char* prefix, Mat* A, Vec* b, Vec* coordinates) {
  char path[PETSC_MAX_PATH_LEN], type[32];
  PetscViewer file;
  PetscInt sizes[3] = {1, 1, 1}, count = 3, dimension = 0;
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
  PetscCall(PetscOptionsGetInt(NULL, prefix, "-coordinates", &dimension, NULL));
  if (dimension > 0) PetscCall(loadCoordinates(file, dimension, coordinates));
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

static PetscErrorCode printCost(double seconds) {
  struct rusage usage;

  PetscFunctionBeginUser;
  getrusage(RUSAGE_SELF, &usage);
  double bytes = 1024.0 * (double)usage.ru_maxrss;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_DOUBLE, MPI_SUM, PETSC_COMM_WORLD));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "seconds %g peak_memory_bytes %g\n", seconds, bytes));
  PetscFunctionReturn(0);
}

static PetscErrorCode solve(KSP ksp, const char* prefix, Mat A, Vec b, Vec coordinates) {
  PetscBool transposed;
  Vec x, r;
  PC pc;
  PetscInt iterations;
  PetscReal residual, size;

  PetscFunctionBeginUser;
  PetscCall(KSPSetOperators(ksp, A, A));
  PetscCall(KSPSetFromOptions(ksp));
  PetscCall(KSPGetPC(ksp, &pc));
  if (coordinates) PetscCall(setCoordinates(pc, coordinates));
  PetscCall(PetscOptionsHasName(NULL, prefix, "-transposed", &transposed));
  const double start = MPI_Wtime();
  PetscCall(KSPSetUp(ksp));
  PetscCall(MatCreateVecs(A, &x, &r));
  PetscCall((transposed ? KSPSolveTranspose : KSPSolve)(ksp, b, x));
  PetscCall(printCost(MPI_Wtime() - start));
  PetscCall(KSPGetIterationNumber(ksp, &iterations));
  PetscCall((transposed ? MatMultTranspose : MatMult)(A, x, r));
  PetscCall(VecAXPY(r, -1, b));
  PetscCall(VecNorm(r, NORM_2, &residual));
  PetscCall(VecNorm(b, NORM_2, &size));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "iterations %d residual %g\n", (int)iterations, residual / size));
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
    Vec b, coordinates = NULL;
    KSP ksp;
    PetscCall(PetscPrintf(PETSC_COMM_WORLD, "== %s\n", names[i]));
    PetscCall(PetscSNPrintf(prefix, sizeof prefix, "%s_", names[i]));
    PetscCall(load(names[i], prefix, &A, &b, &coordinates));
    PetscCall(KSPCreate(PETSC_COMM_WORLD, &ksp));
    PetscCall(KSPSetOptionsPrefix(ksp, prefix));
    PetscCall(PetscPushErrorHandler(printMessage, NULL));
    int failures = solve(ksp, prefix, A, b, coordinates) != 0;
    PetscCall(PetscPopErrorHandler());
    PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &failures, 1, MPI_INT, MPI_SUM, PETSC_COMM_WORLD));
    PetscCheck(failures % ranks == 0, PETSC_COMM_WORLD, PETSC_ERR_PLIB, "Only some ranks saw the error");
    PetscCall(KSPDestroy(&ksp));
    PetscCall(MatDestroy(&A));
    PetscCall(VecDestroy(&b));
    PetscCall(VecDestroy(&coordinates));
    PetscCall(PetscFree(names[i]));
  }
  PetscCall(PetscFinalize());
  return 0;
}
