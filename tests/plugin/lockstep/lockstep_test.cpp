#include <catch2/catch.hpp>

#include "operator/dense_columns.hpp"
#include "support/problem.hpp"

namespace pseudodiff::testing {

namespace {

OwnedMat sideBySide(const std::vector<OwnedVec>& vectors) {
  OwnedMat dense;
  check(MatCreateDense(PETSC_COMM_WORLD, ReadEntries(vectors[0]).size(), PETSC_DECIDE, PETSC_DETERMINE,
                       static_cast<PetscInt>(vectors.size()), nullptr, dense.out()));
  for (Index j = 0; j < sizeOf(vectors); ++j) {
    const ReadEntries entries(vectors[j]);
    std::copy(entries.begin(), entries.end(), WriteColumns(dense)[j]);
  }
  check(MatAssemblyBegin(dense, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(dense, MAT_FINAL_ASSEMBLY));
  return dense;
}

OwnedVec columnOf(const Problem& problem, Mat dense, Index j) {
  OwnedVec vector = problem.noise(0);
  const ReadColumns columns(dense);
  std::copy_n(columns[j], columns.rows(), WriteEntries(vector).data());
  return vector;
}

}  // namespace

TEST_CASE("Several right-hand sides at once get what each gets alone") {
  // Only one rank gives whole columns to its threads, if they are this long.
  int ranks = 0;
  MPI_Comm_size(PETSC_COMM_WORLD, &ranks);
  const Problem problem({ranks == 1 ? 384 : 64, 64},
                        ranks == 1 ? Split::slabs : GENERATE(Split::slabs, Split::firstAxis));
  const ThreadsInForce threads(3);
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 10);
  problem.setWavenumber([](const Point& p) { return 1.0 - 0.003 * p[1] + 0.05 * std::sin(p[0] / 20); });
  std::vector<OwnedVec> b;
  for (const double place : {20, 30, 45, -1})  // the last is zero
    b.push_back(problem.vector([&](const Point& p) { return p[0] == place && p[1] == place ? place : 0; }));
  const OwnedMat columns = sideBySide(b), results = sideBySide(b);
  const OwnedPC pc = problem.preconditioner();

  OwnedMat products;
  check(MatMatMult(problem.matrix(), columns, MAT_INITIAL_MATRIX, PETSC_DEFAULT, products.out()));
  check(PCMatApply(pc, columns, results));
  for (Index j = 0; j < 3; ++j) {
    CHECK(relativeDifference(columnOf(problem, products, j), applied(MatMult, problem.matrix(), b[j])) <
          1e-15);
    CHECK(relativeDifference(columnOf(problem, results, j), applied(PCApply, pc, b[j])) < 1e-15);
  }

  const auto solverOfType = [&](KSPType type) {
    OwnedKSP ksp;
    check(KSPCreate(PETSC_COMM_WORLD, ksp.out()));
    check(KSPSetPC(ksp, pc));
    check(KSPSetType(ksp, type));
    check(KSPSetTolerances(ksp, 1e-7, 0, PETSC_DEFAULT, 50));
    return ksp;
  };
  const OwnedKSP together = solverOfType(KSPLOCKSTEP), alone = solverOfType(KSPGCR);
  check(KSPGCRSetRestart(alone, 4));
  check(KSPMatSolve(together, columns, results));
  const PetscReal* residuals = nullptr;
  check(PseudodiffLockstepGetResiduals(together, &residuals));
  for (Index j = 0; j < 3; ++j) {
    CHECK(problem.relativeResidual(b[j], columnOf(problem, results, j)) ==
          Approx(residuals[j]).epsilon(1e-3));
    CHECK(residuals[j] <= 1e-7);
  }
  CHECK(normOf(columnOf(problem, results, 3)) == 0);
  CHECK(relativeDifference(columnOf(problem, results, 1), applied(KSPSolve, alone, b[1])) < 1e-8);
  CHECK(problem.relativeResidual(b[0], applied(KSPSolve, together, b[0])) <= 1e-7);
}

}  // namespace pseudodiff::testing
