#define CATCH_CONFIG_RUNNER
#include <petscsys.h>
#include <catch2/catch.hpp>

// Catch2 takes the command line; PETSc's options come from PETSC_OPTIONS.
int main(int argc, char** argv) {
  PetscCall(PetscInitializeNoArguments());
  const int failures = Catch::Session().run(argc, argv);
  // A rank that failed may have left the others waiting in a collective call.
  if (failures != 0) MPI_Abort(PETSC_COMM_WORLD, 1);
  PetscCall(PetscFinalize());
  return 0;
}
