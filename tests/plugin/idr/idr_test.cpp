#include <catch2/catch.hpp>

#include "support/problem.hpp"

namespace pseudodiff::testing {

namespace {

// An indefinite matrix that is neither symmetric nor Hermitian, on a grid that PETSc splits.
class SkewedSystem {
 public:
  explicit SkewedSystem(MPI_Comm comm = PETSC_COMM_WORLD) : problem_({23, 19}, Split::byPetsc, comm) {
    check(MatHelmholtzSetOrder(problem_.matrix(), 2));
    problem_.setAllFaces(PSEUDODIFF_BOUNDARY_FREE, 0);
    problem_.setWavenumber([](const Point& p) { return toScalar(Complex(0.3 + 0.002 * p[0], 0.02)); });
    check(MatConvert(problem_.matrix(), MATAIJ, MAT_INITIAL_MATRIX, matrix.out()));
    const auto scale = [](const Point& p) { return toScalar(std::polar(1 + 0.1 * p[1], 0.02 * p[0])); };
    check(MatDiagonalScale(matrix, problem_.vector(scale), nullptr));
    exact = problem_.noise(1);
    b = applied(MatMult, matrix, exact);
  }

  OwnedVec noise() const { return problem_.noise(2); }

  OwnedMat matrix;
  OwnedVec exact, b;

 private:
  Problem problem_;
};

OwnedKSP idrFor(Mat matrix, const std::string& options) {
  check(PseudodiffInitializePackage());
  OwnedKSP ksp;
  check(KSPCreate(PetscObjectComm(asObject(matrix)), ksp.out()));
  check(KSPSetOperators(ksp, matrix, matrix));
  check(PetscOptionsClear(nullptr));
  check(PetscOptionsInsertString(nullptr,
                                 ("-ksp_type idr -pc_type jacobi -ksp_rtol 1e-10 " + options).c_str()));
  check(KSPSetFromOptions(ksp));
  check(PetscOptionsClear(nullptr));
  return ksp;
}

KSPConvergedReason reasonOf(KSP ksp) {
  KSPConvergedReason reason{};
  check(KSPGetConvergedReason(ksp, &reason));
  return reason;
}

PetscInt iterationsOf(KSP ksp) {
  PetscInt iterations = 0;
  check(KSPGetIterationNumber(ksp, &iterations));
  return iterations;
}

OwnedMat matrixOfEntries(PetscInt size, const std::function<double(PetscInt, PetscInt)>& entry) {
  OwnedMat matrix;
  check(MatCreateDense(PETSC_COMM_WORLD, PETSC_DECIDE, PETSC_DECIDE, size, size, nullptr, matrix.out()));
  PetscInt first = 0, end = 0;
  check(MatGetOwnershipRange(matrix, &first, &end));
  for (PetscInt row = first; row < end; ++row)
    for (PetscInt column = 0; column < size; ++column)
      check(MatSetValue(matrix, row, column, entry(row, column), INSERT_VALUES));
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  return matrix;
}

OwnedVec firstUnitVector(Mat matrix) {
  OwnedVec unit;
  check(MatCreateVecs(matrix, unit.out(), nullptr));
  check(VecSetValue(unit, 0, 1, INSERT_VALUES));
  check(VecAssemblyBegin(unit));
  check(VecAssemblyEnd(unit));
  return unit;
}

}  // namespace

TEST_CASE("IDR solves a system and its transpose from either side, with and without a guess") {
  const SkewedSystem system;
  const std::string s = GENERATE("1", "4", "11"), side = GENERATE("left", "right");
  const bool transposed = GENERATE(false, true), guesses = transposed == (side == "left");
  CAPTURE(s, side, transposed);
  const OwnedKSP ksp = idrFor(system.matrix, "-ksp_idr_s " + s + " -ksp_pc_side " + side);
  check(KSPSetInitialGuessNonzero(ksp, guesses ? PETSC_TRUE : PETSC_FALSE));
  const OwnedVec b = applied(transposed ? MatMultTranspose : MatMult, system.matrix, system.exact);
  const OwnedVec x = system.noise();
  check((transposed ? KSPSolveTranspose : KSPSolve)(ksp, b, x));
  CHECK(reasonOf(ksp) == KSP_CONVERGED_RTOL);
  CHECK(relativeDifference(x, system.exact) < 1e-7);
}

TEST_CASE("IDR needs few more iterations than GMRES without restarts") {
  const SkewedSystem system;
  const OwnedKSP best = idrFor(system.matrix, "-ksp_type gmres -ksp_gmres_restart 400 -ksp_pc_side right");
  const OwnedKSP ksp = idrFor(system.matrix, "");
  applied(KSPSolve, best, system.b);
  applied(KSPSolve, ksp, system.b);
  const PetscInt byDefault = iterationsOf(ksp);
  check(PseudodiffIDRSetS(ksp, 16));
  applied(KSPSolve, ksp, system.b);
  CHECK(iterationsOf(ksp) < byDefault);
  CHECK(iterationsOf(ksp) < 1.3 * iterationsOf(best));
}

TEST_CASE("IDR's monitors see the true residual, which does not depend on the ranks") {
  const auto historyOn = [](MPI_Comm comm) {
    const SkewedSystem system(comm);
    const OwnedKSP ksp = idrFor(system.matrix, "-ksp_max_it 17");
    std::vector<double> history;
    const auto monitor = [](KSP solver, PetscInt, PetscReal norm, void* to) {
      OwnedVec residual;
      check(KSPBuildResidual(solver, nullptr, nullptr, residual.out()));
      CHECK(normOf(residual) == Approx(norm).epsilon(1e-9));
      static_cast<std::vector<double>*>(to)->push_back(norm);
      return PetscErrorCode{};
    };
    check(KSPMonitorSet(ksp, monitor, &history, nullptr));
    applied(KSPSolve, ksp, system.b);
    CHECK(reasonOf(ksp) == KSP_DIVERGED_ITS);
    return history;
  };
  const std::vector<double> alone = historyOn(PETSC_COMM_SELF);
  CHECK(alone.size() == 18);
  CHECK_THAT(historyOn(PETSC_COMM_WORLD), Catch::Approx(alone).epsilon(1e-7));
}

TEST_CASE("IDR does not claim a residual that rounding keeps it from") {
  const SkewedSystem system;
  const OwnedKSP ksp = idrFor(system.matrix, "-ksp_rtol 1e-18 -ksp_idr_s 8");
  const auto ownTest = [](KSP, PetscInt, PetscReal norm, KSPConvergedReason* reason, void*) {
    *reason = norm < 1e-17 ? KSP_CONVERGED_ATOL : KSP_CONVERGED_ITERATING;
    return PetscErrorCode{};
  };
  if (GENERATE(false, true)) check(KSPSetConvergenceTest(ksp, ownTest, nullptr, nullptr));
  CHECK(relativeDifference(applied(KSPSolve, ksp, system.b), system.exact) < 1e-11);
  CHECK(reasonOf(ksp) == KSP_DIVERGED_BREAKDOWN);
}

TEST_CASE("IDR solves small and skew systems, on which BiCGStab breaks down") {
  const PetscInt size = GENERATE(2, 6, 20);
  const OwnedMat skew =
      matrixOfEntries(size, [](PetscInt i, PetscInt j) { return (j == i + 1) - (i == j + 1); });
  const OwnedVec b = firstUnitVector(skew);
  const OwnedKSP ksp = idrFor(skew, "-pc_type none");
  CHECK(relativeDifference(applied(MatMult, skew, applied(KSPSolve, ksp, b)), b) < 1e-10);
  CHECK(reasonOf(ksp) > 0);
}

TEST_CASE("IDR names what keeps it from solving") {
  const double entry = GENERATE(0.0, std::nan(""));
  const OwnedMat matrix = matrixOfEntries(5, [entry](PetscInt, PetscInt) { return entry; });
  const OwnedKSP ksp = idrFor(matrix, "-pc_type none");
  applied(KSPSolve, ksp, firstUnitVector(matrix));
  CHECK(reasonOf(ksp) == (entry == 0 ? KSP_DIVERGED_BREAKDOWN : KSP_DIVERGED_NANORINF));
  CHECK_THAT(errorOf([&] { return PseudodiffIDRSetS(ksp, 0); }), Catch::Contains("-ksp_idr_s is 0"));
}

}  // namespace pseudodiff::testing
