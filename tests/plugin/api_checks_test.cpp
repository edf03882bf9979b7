// The C API answers a wrong handle, pointer or enum with an error, not a crash.
#include <petscdmda.h>

#include <catch2/catch.hpp>

#include "pseudodiff.h"
#include "support/error_of.hpp"
#include "support/handles.hpp"

namespace pseudodiff::testing {

TEST_CASE("The API names a wrong handle, pointer or enum") {
  using Catch::Contains;
  check(PseudodiffInitializePackage());
  OwnedPC pc;
  OwnedDM da;
  OwnedMat matrix;
  check(PCCreate(PETSC_COMM_WORLD, pc.out()));
  check(PCSetType(pc, PCPSEUDODIFF));
  check(DMDACreate1d(PETSC_COMM_WORLD, DM_BOUNDARY_NONE, 20, 1, 0, nullptr, da.out()));
  check(DMSetUp(da));
  check(MatCreateHelmholtz(da, matrix.out()));
  void* const other = static_cast<DM>(da);

  CHECK_THAT(errorOf([&] { return PCPseudodiffSetNodes(nullptr, 3); }), Contains("The PC is NULL"));
  CHECK_THAT(errorOf([&] { return PCPseudodiffSetNodes(static_cast<PC>(other), 3); }),
             Contains("The PC is another kind"));
  CHECK_THAT(errorOf([&] { return PCPseudodiffSetRowScale(pc, static_cast<Vec>(other)); }),
             Contains("The row scale is another kind"));
  CHECK_THAT(errorOf([&] { return PCPseudodiffSetPrecision(pc, static_cast<PCPseudodiffPrecision>(3)); }),
             Contains("Unknown precision 3"));
  CHECK_THAT(errorOf([&] { return PCPseudodiffSetShifts(pc, 2, nullptr); }), Contains("shifts is NULL"));
  CHECK_THAT(errorOf([&] { return PCPseudodiffSetGrid(pc, 2, nullptr); }), Contains("sizes is NULL"));
  CHECK_THAT(errorOf([&] { return PCPseudodiffGetNodes(pc, nullptr); }), Contains("count is NULL"));
  CHECK_THAT(errorOf([&] { return PCPseudodiffAttachToShell(nullptr, nullptr); }),
             Contains("The PC is NULL"));
  CHECK_THAT(errorOf([&] { return MatCreateHelmholtz(da, nullptr); }), Contains("matrix is NULL"));
  CHECK_THAT(errorOf([&] { return MatHelmholtzSetOrder(static_cast<Mat>(other), 2); }),
             Contains("The matrix is another kind"));
  CHECK_THAT(errorOf([&] { return MatHelmholtzSetSpacing(matrix, nullptr); }), Contains("spacings is NULL"));
  CHECK_THAT(errorOf([&] { return MatHelmholtzSolutionToPressure(matrix, nullptr); }),
             Contains("vector is NULL"));
}

}  // namespace pseudodiff::testing
