/* Solves the systems named by -cases, each from the file NAME.bin and with options prefixed by NAME_.
   -NAME_dmda nx,ny,nz moves a system onto a DMDA, and -NAME_plex nx,ny onto the vertices, edges and cells of
   a DMPlex. -NAME_convert changes the type of its matrix, and -NAME_constant_null_space attaches one.
   -NAME_coordinates DIM reads positions that follow in the file, and gives them to the DMDA or else to the
   PC. -NAME_transposed solves the transposed system. */
#include <petsc/private/petscimpl.h>
#include <petscdmda.h>
#include <petscdmplex.h>
#include <petscksp.h>
#include <string.h>
#include <sys/resource.h>

static PetscErrorCode printMessage(MPI_Comm comm, int line, const char* function, const char* file,
                                   PetscErrorCode code, PetscErrorType type, const char* message,
                                   void* context) {
  (void)comm, (void)line, (void)function, (void)file, (void)context;
  if (type == PETSC_ERROR_INITIAL) (void)PetscPrintf(PETSC_COMM_WORLD, "error: %s\n", message);
  return code;
}

static PetscErrorCode moveToDM(DM dm, AO order, Mat* A, Vec* b) {
  Mat moved;
  Vec movedB;
  PetscInt first, end;
  const PetscScalar* entries;

  PetscFunctionBeginUser;
  PetscCall(DMSetMatrixPreallocateOnly(dm, PETSC_TRUE));
  PetscCall(DMCreateMatrix(dm, &moved));
  PetscCall(MatSetOption(moved, MAT_NEW_NONZERO_ALLOCATION_ERR, PETSC_FALSE));
  PetscCall(MatSetOption(moved, MAT_SORTED_FULL, PETSC_FALSE));
  PetscCall(DMCreateGlobalVector(dm, &movedB));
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

static PetscErrorCode moveToDMDA(const PetscInt* sizes, Mat* A, Vec* b, Vec* coordinates) {
  DM da;
  AO order;
  PetscInt rows;

  PetscFunctionBeginUser;
  PetscCall(VecGetSize(*b, &rows));
  PetscCall(DMDACreate3d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE,
                         DMDA_STENCIL_BOX, sizes[0], sizes[1], sizes[2], PETSC_DECIDE, PETSC_DECIDE,
                         sizes[2] > 1 ? PETSC_DECIDE : 1, rows / (sizes[0] * sizes[1] * sizes[2]), 2, NULL,
                         NULL, NULL, &da));
  PetscCall(DMSetUp(da));
  PetscCall(DMDAGetAO(da, &order));
  PetscCall(moveToDM(da, order, A, b));
  if (*coordinates) {
    DM positions;
    Vec natural, moved;
    VecScatter copy;
    PetscCall(DMGetCoordinateDM(da, &positions));
    PetscCall(DMDACreateNaturalVector(positions, &natural));
    PetscCall(DMCreateGlobalVector(positions, &moved));
    PetscInt first, end;
    IS own;
    PetscCall(VecGetOwnershipRange(natural, &first, &end));
    PetscCall(ISCreateStride(PETSC_COMM_WORLD, end - first, first, 1, &own));
    PetscCall(VecScatterCreate(*coordinates, own, natural, own, &copy));
    PetscCall(VecScatterBegin(copy, *coordinates, natural, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(VecScatterEnd(copy, *coordinates, natural, INSERT_VALUES, SCATTER_FORWARD));
    PetscCall(DMDANaturalToGlobalBegin(positions, natural, INSERT_VALUES, moved));
    PetscCall(DMDANaturalToGlobalEnd(positions, natural, INSERT_VALUES, moved));
    PetscCall(DMSetCoordinates(da, moved));
    PetscCall(ISDestroy(&own));
    PetscCall(VecScatterDestroy(&copy));
    PetscCall(VecDestroy(&natural));
    PetscCall(VecDestroy(&moved));
    PetscCall(VecDestroy(coordinates));
  }
  PetscCall(DMDestroy(&da));
  PetscFunctionReturn(0);
}

/* Squares of side 2 with an unknown on each vertex, edge and cell, known to the DM only through a section. */
static PetscErrorCode moveToPlex(const PetscInt* cells, Mat* A, Vec* b) {
  DM dm, distributed;
  AO order;
  PetscSection section;
  PetscInt points, owned = 0, *natural;
  const PetscReal upper[] = {2.0 * cells[0], 2.0 * cells[1]};

  PetscFunctionBeginUser;
  PetscCall(DMPlexCreateBoxMesh(PETSC_COMM_WORLD, 2, PETSC_FALSE, cells, NULL, upper, NULL, PETSC_TRUE, &dm));
  PetscCall(DMPlexDistribute(dm, 0, NULL, &distributed));
  if (distributed) {
    PetscCall(DMDestroy(&dm));
    dm = distributed;
  }
  PetscCall(DMPlexGetChart(dm, NULL, &points));
  PetscCall(PetscSectionCreate(PETSC_COMM_WORLD, &section));
  PetscCall(PetscSectionSetChart(section, 0, points));
  for (PetscInt point = 0; point < points; ++point) PetscCall(PetscSectionSetDof(section, point, 1));
  PetscCall(PetscSectionSetUp(section));
  PetscCall(DMSetLocalSection(dm, section));
  PetscCall(PetscSectionDestroy(&section));
  PetscCall(DMGetGlobalSection(dm, &section));
  PetscCall(DMGetCoordinatesLocalSetUp(dm));
  PetscCall(PetscMalloc1(points, &natural));
  for (PetscInt point = 0; point < points; ++point) {
    PetscInt count;
    PetscReal size, centre[3];
    PetscCall(PetscSectionGetDof(section, point, &count));
    if (count < 1) continue;
    PetscCall(DMPlexComputeCellGeometryFVM(dm, point, &size, centre, NULL));
    natural[owned++] = (PetscInt)(centre[0] + 0.5) * (2 * cells[1] + 1) + (PetscInt)(centre[1] + 0.5);
  }
  PetscCall(AOCreateBasic(PETSC_COMM_WORLD, owned, natural, NULL, &order));
  PetscCall(moveToDM(dm, order, A, b));
  PetscCall(PetscFree(natural));
  PetscCall(AODestroy(&order));
  PetscCall(DMDestroy(&dm));
  PetscFunctionReturn(0);
}

/* The blocks are the halves of each rank's rows. */
static PetscErrorCode splitIntoNest(Mat* A) {
  IS halves[2];
  Mat blocks[4];
  PetscInt first, end;

  PetscFunctionBeginUser;
  PetscCall(MatGetOwnershipRange(*A, &first, &end));
  const PetscInt middle = (first + end) / 2;
  PetscCall(ISCreateStride(PETSC_COMM_WORLD, middle - first, first, 1, &halves[0]));
  PetscCall(ISCreateStride(PETSC_COMM_WORLD, end - middle, middle, 1, &halves[1]));
  for (int i = 0; i < 4; ++i)
    PetscCall(MatCreateSubMatrix(*A, halves[i / 2], halves[i % 2], MAT_INITIAL_MATRIX, &blocks[i]));
  PetscCall(MatDestroy(A));
  PetscCall(MatCreateNest(PETSC_COMM_WORLD, 2, NULL, 2, NULL, blocks, A));
  for (int i = 0; i < 4; ++i) PetscCall(MatDestroy(&blocks[i]));
  for (int i = 0; i < 2; ++i) PetscCall(ISDestroy(&halves[i]));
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
  if (given) PetscCall(moveToDMDA(sizes, A, b, coordinates));
  count = 2;
  PetscCall(PetscOptionsGetIntArray(NULL, prefix, "-plex", sizes, &count, &given));
  if (given) PetscCall(moveToPlex(sizes, A, b));
  PetscCall(PetscOptionsGetString(NULL, prefix, "-convert", type, sizeof type, &given));
  if (given)
    PetscCall(strcmp(type, MATNEST) == 0 ? splitIntoNest(A) : MatConvert(*A, type, MAT_INPLACE_MATRIX, A));
  PetscCall(PetscOptionsHasName(NULL, prefix, "-constant_null_space", &given));
  if (given) {
    MatNullSpace space;
    PetscCall(MatNullSpaceCreate(PETSC_COMM_WORLD, PETSC_TRUE, 0, NULL, &space));
    PetscCall(MatSetNullSpace(*A, space));
    PetscCall(MatNullSpaceDestroy(&space));
  }
  PetscFunctionReturn(0);
}

static PetscErrorCode printCost(double seconds, double solveSeconds) {
  struct rusage usage;

  PetscFunctionBeginUser;
  getrusage(RUSAGE_SELF, &usage);
  double bytes = 1024.0 * (double)usage.ru_maxrss;
  PetscCallMPI(MPI_Allreduce(MPI_IN_PLACE, &bytes, 1, MPI_DOUBLE, MPI_SUM, PETSC_COMM_WORLD));
  PetscCall(PetscPrintf(PETSC_COMM_WORLD, "seconds %g of_the_solve %g peak_memory_bytes %g\n", seconds,
                        solveSeconds, bytes));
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
  const PetscObjectState state = ((PetscObject)A)->state;
  const double start = MPI_Wtime();
  PetscCall(KSPSetUp(ksp));
  PetscCall(MatCreateVecs(A, &x, &r));
  const double ready = MPI_Wtime();
  PetscCall((transposed ? KSPSolveTranspose : KSPSolve)(ksp, b, x));
  PetscCall(printCost(MPI_Wtime() - start, MPI_Wtime() - ready));
  PetscCheck(((PetscObject)A)->state == state, PETSC_COMM_WORLD, PETSC_ERR_PLIB,
             "The matrix counts as changed");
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
