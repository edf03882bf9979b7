// The PC in a program that links the library: setters, shells, nesting, and repeated use.
#include <fftw3.h>
#include <petscdmda.h>

#include <catch2/catch.hpp>
#include <functional>

#include "medium/given_medium.hpp"
#include "pseudodiff.h"
#include "support/error_of.hpp"
#include "support/handles.hpp"
#include "support/numbers.hpp"

using namespace pseudodiff;
using testing::errorOf;

namespace {

int destroyedPlans = 0;

constexpr PetscInt nx = 30, ny = 22;
constexpr PetscReal spacings[] = {0.5, 0.8};

// scale (Laplacian + k^2) on five points: Dirichlet along x, and a mirror through both ends of y.
struct Problem {
  OwnedDM da;
  OwnedMat matrix;
  OwnedVec k2, scale;

  explicit Problem(double wavenumberSquared, double variation = 0, MPI_Comm comm = PETSC_COMM_WORLD) {
    check(PseudodiffInitializePackage());
    check(DMDACreate2d(comm, DM_BOUNDARY_NONE, DM_BOUNDARY_NONE, DMDA_STENCIL_STAR, nx, ny, PETSC_DECIDE,
                       PETSC_DECIDE, 1, 1, nullptr, nullptr, da.out()));
    check(DMSetUp(da));
    check(DMCreateMatrix(da, matrix.out()));
    k2 = field(
        [=](double x, double y) { return wavenumberSquared * (1 + variation * std::sin(x / 7 + y / 5)); });
    scale = field([](double x, double y) { return -2 - std::cos(x * y); });
    forEachPoint([&](PetscInt i, PetscInt j, PetscInt) {
      for (const PetscInt step : {-1, 1}) {
        if (i + step >= 0 && i + step < nx) add(i, j, i + step, j, std::pow(spacings[0], -2));
        add(i, j, i, j + step >= 0 && j + step < ny ? j + step : j - step, std::pow(spacings[1], -2));
        add(i, j, i, j, -std::pow(spacings[0], -2) - std::pow(spacings[1], -2));
      }
    });
    check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
    check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
    check(MatDiagonalSet(matrix, k2, ADD_VALUES));
    check(MatDiagonalScale(matrix, scale, nullptr));
  }

  void forEachPoint(const std::function<void(PetscInt, PetscInt, PetscInt)>& visit) const {
    DMDALocalInfo own;
    check(DMDAGetLocalInfo(da, &own));
    for (PetscInt local = 0; local < own.xm * own.ym; ++local)
      visit(own.xs + local % own.xm, own.ys + local / own.xm, local);
  }

  OwnedVec field(const std::function<double(double, double)>& valueAt) const {
    OwnedVec vector;
    check(DMCreateGlobalVector(da, vector.out()));
    const WriteEntries entries(vector);
    forEachPoint([&](PetscInt i, PetscInt j, PetscInt local) { entries[local] = valueAt(i, j); });
    return vector;
  }

  void add(PetscInt i, PetscInt j, PetscInt toI, PetscInt toJ, PetscScalar value) const {
    const MatStencil row{0, j, i, 0}, column{0, toJ, toI, 0};
    check(MatSetValuesStencil(matrix, 1, &row, 1, &column, &value, ADD_VALUES));
  }

  // The same operator, with entries that cannot be read.
  OwnedMat hidden() const {
    OwnedMat shell;
    Mat inner = matrix;
    check(MatCreateComposite(PetscObjectComm(asObject(da)), 1, &inner, shell.out()));
    check(MatSetDM(shell, da));
    return shell;
  }

  void describe(PC pc) const {
    check(PCPseudodiffSetWavenumberSquared(pc, k2));
    check(PCPseudodiffSetRowScale(pc, scale));
    check(PCPseudodiffSetStencil(pc, 2, 2, spacings));
    check(PCPseudodiffSetEnds(pc, 0, PC_PSEUDODIFF_END_DIRICHLET, PC_PSEUDODIFF_END_DIRICHLET));
    check(PCPseudodiffSetEnds(pc, 1, PC_PSEUDODIFF_END_NEUMANN, PC_PSEUDODIFF_END_NEUMANN));
  }
};

struct Solver {
  OwnedKSP ksp;
  PC pc = nullptr;
  Mat matrix;

  explicit Solver(Mat solved, PCType type = PCPSEUDODIFF) : matrix(solved) {
    check(KSPCreate(PetscObjectComm(asObject(matrix)), ksp.out()));
    check(KSPSetOperators(ksp, matrix, matrix));
    check(KSPSetTolerances(ksp, 1e-10, PETSC_DEFAULT, PETSC_DEFAULT, 200));
    check(KSPGetPC(ksp, &pc));
    check(PCSetType(pc, type));
  }

  // Solves for a known field, which it must find.
  PetscInt iterations(bool transposed = false) const {
    OwnedVec exact, b, x;
    check(MatCreateVecs(matrix, exact.out(), b.out()));
    check(VecDuplicate(b, x.out()));
    check(VecSetRandom(exact, nullptr));
    check((transposed ? MatMultTranspose : MatMult)(matrix, exact, b));
    check((transposed ? KSPSolveTranspose : KSPSolve)(ksp, b, x));
    PetscReal error = 0;
    check(VecAXPY(x, -1, exact));
    check(VecNorm(x, NORM_INFINITY, &error));
    CHECK(error < 1e-6);
    PetscInt count = 0;
    check(KSPGetIterationNumber(ksp, &count));
    return count;
  }
};

}  // namespace

extern "C" void __real_fftw_destroy_plan(fftw_plan plan);
extern "C" void __wrap_fftw_destroy_plan(fftw_plan plan) {
  ++destroyedPlans;
  __real_fftw_destroy_plan(plan);
}

TEST_CASE("Setters describe a shell as well as its entries would") {
  const Problem uniform(0.7), varying(0.1, 0.3);
  for (const Problem* problem : {&uniform, &varying}) {
    const OwnedMat shell = problem->hidden();
    const Solver described(shell), read(problem->matrix);
    problem->describe(described.pc);
    CHECK(std::abs(described.iterations() - read.iterations()) <= (problem == &uniform ? 0 : 2));
    CHECK(read.iterations() <= (problem == &uniform ? 1 : 40));
  }
}

TEST_CASE("A speed gives the same medium as its wavenumber") {
  const Problem problem(0.25);
  const OwnedMat shell = problem.hidden();
  const Solver solver(shell);
  problem.describe(solver.pc);
  check(PCPseudodiffSetMedium(solver.pc, 3, problem.field([](double, double) { return 6; }), nullptr));
  CHECK(solver.iterations() == 1);
  check(PCPseudodiffSetMedium(solver.pc, 3, problem.field([](double, double) { return 6.1; }), nullptr));
  CHECK(solver.iterations() > 1);
}

TEST_CASE("The setters' stencils have their order") {
  // Fornberg's table of central differences.
  CHECK_THAT(centralWeights(4), Catch::Approx(std::vector<double>{4. / 3, -1. / 12}));
  CHECK_THAT(centralWeights(8), Catch::Approx(std::vector<double>{8. / 5, -1. / 5, 8. / 315, -1. / 560}));
}

TEST_CASE("What a shell's description lacks is named, and can be given afterwards") {
  using Catch::Contains;
  const Problem problem(0.7);
  const OwnedMat shell = problem.hidden();
  const Solver solver(shell);
  const auto setUp = [&] { return PCSetUp(solver.pc); };
  CHECK_THAT(errorOf(setUp), Contains("PCPseudodiffSetMedium"));
  check(PCPseudodiffSetWavenumberSquared(solver.pc, problem.k2));
  CHECK_THAT(errorOf(setUp), Contains("Call PCPseudodiffSetStencil"));
  check(PCPseudodiffSetStencil(solver.pc, 2, 2, spacings));
  CHECK_THAT(errorOf(setUp), Contains("ends of axis 0"));
  problem.describe(solver.pc);
  check(MatSetDM(shell, nullptr));
  CHECK_THAT(errorOf(setUp), Contains("PCPseudodiffSetGrid"));
  check(PCSetDM(solver.pc, problem.da));
  CHECK(solver.iterations() == 1);

  const OwnedVec holed = problem.field([](double x, double y) { return x + y; });
  CHECK_THAT(errorOf([&] { return PCPseudodiffSetMedium(solver.pc, 1, holed, nullptr); }),
             Contains("not positive and finite at 1 points"));
  CHECK_THAT(errorOf([&] { return PCPseudodiffSetStencil(solver.pc, 3, 2, spacings); }), Contains("order 3"));
  CHECK_THAT(errorOf([&] {
               return PCPseudodiffSetEnds(solver.pc, 0, PC_PSEUDODIFF_END_PERIODIC, PC_PSEUDODIFF_END_LAYER);
             }),
             Contains("Only one end"));
  const PetscInt sizes[] = {nx, -ny};
  CHECK_THAT(errorOf([&] { return PCPseudodiffSetGrid(solver.pc, 2, sizes); }), Contains("positive sizes"));
  CHECK(solver.iterations() == 1);
}

#ifdef PETSC_USE_COMPLEX
TEST_CASE("Attenuation follows the sign of time") {
  const Problem problem(0.25);
  const PetscScalar k(0.5, -0.1);
  OwnedVec change = problem.field([](double, double) { return 0; });
  check(VecAXPY(change, k * k - 0.25, problem.scale));
  check(MatDiagonalSet(problem.matrix, change, ADD_VALUES));
  const OwnedMat shell = problem.hidden();
  const Solver solver(shell);
  problem.describe(solver.pc);
  check(VecSet(change, k * k));
  check(PCPseudodiffSetWavenumberSquared(solver.pc, change));
  CHECK_THAT(errorOf([&] { return PCSetUp(solver.pc); }), Catch::Contains("PCPseudodiffSetTimeSign"));
  check(PCPseudodiffSetMedium(solver.pc, 1, problem.field([](double, double) { return 2; }),
                              problem.field([](double, double) { return 0.1; })));
  check(PCPseudodiffSetTimeSign(solver.pc, 1));
  CHECK(solver.iterations() == 1);
}
#endif

TEST_CASE("Transposed solves are as quick") {
  const Problem uniform(0.7), varying(0.1, 0.3);
  CHECK(Solver(uniform.matrix).iterations(true) == 1);
  CHECK(Solver(varying.matrix).iterations(true) <= 40);
}

TEST_CASE("It serves as a PCSHELL") {
  const Problem problem(0.7);
  const Solver reading(problem.matrix, PCNONE);
  check(PCPseudodiffAttachToShell(reading.pc, nullptr));
  CHECK(reading.iterations() == 1);
  CHECK(reading.iterations(true) == 1);
  check(MatDiagonalSet(problem.matrix, problem.scale, ADD_VALUES));
  CHECK(reading.iterations() == 1);

  const Problem other(0.3);
  const OwnedMat shell = other.hidden();
  const Solver described(shell, PCSHELL);
  PC inner = nullptr;
  check(PCPseudodiffAttachToShell(described.pc, &inner));
  other.describe(inner);
  CHECK(described.iterations() == 1);
}

TEST_CASE("KSPMatSolve solves every column") {
  const Problem problem(0.7);
  const Solver solver(problem.matrix);
  check(KSPSetType(solver.ksp, GENERATE(as<KSPType>{}, KSPPREONLY, KSPGMRES)));
  PetscInt rows = 0;
  check(MatGetLocalSize(problem.matrix, &rows, nullptr));
  OwnedMat exact, b, x;
  check(MatCreateDense(PETSC_COMM_WORLD, rows, PETSC_DECIDE, nx * ny, 3, nullptr, exact.out()));
  check(MatSetRandom(exact, nullptr));
  check(MatMatMult(problem.matrix, exact, MAT_INITIAL_MATRIX, PETSC_DEFAULT, b.out()));
  check(MatDuplicate(b, MAT_DO_NOT_COPY_VALUES, x.out()));
  check(KSPMatSolve(solver.ksp, b, x));
  PetscReal error = 1;
  check(MatAXPY(x, -1, exact, SAME_NONZERO_PATTERN));
  check(MatNorm(x, NORM_FROBENIUS, &error));
  CHECK(error < 1e-8);
}

TEST_CASE("A changed matrix is read again and keeps the plans") {
  const Problem problem(0.7);
  const Solver solver(problem.matrix);
  CHECK(solver.iterations() == 1);
  destroyedPlans = 0;
  for (int step = 0; step < 2; ++step) {
    check(MatDiagonalSet(problem.matrix, problem.scale, ADD_VALUES));
    CHECK(solver.iterations() == 1);
  }
  CHECK(destroyedPlans == 0);
  check(PCReset(solver.pc));
  CHECK(destroyedPlans > 0);
}

TEST_CASE("Sub-communicators solve different problems at once") {
  int rank = 0;
  MPI_Comm half = MPI_COMM_NULL;
  checkMpi(MPI_Comm_rank(PETSC_COMM_WORLD, &rank));
  checkMpi(MPI_Comm_split(PETSC_COMM_WORLD, rank % 2, rank, &half));
  CHECK(Solver(Problem(0.3 + rank % 2, 0, half).matrix).iterations() == 1);
  checkMpi(MPI_Comm_free(&half));
}

TEST_CASE("A host's FFTW plans and wisdom outlive the PC") {
  std::vector<Complex> values(48);
  auto* data = reinterpret_cast<fftw_complex*>(values.data());
  fftw_plan plan = fftw_plan_dft_1d(48, data, data, FFTW_FORWARD, FFTW_MEASURE);
  CHECK(Solver(Problem(0.7).matrix).iterations() == 1);
  fftw_plan again = fftw_plan_dft_1d(48, data, data, FFTW_FORWARD, FFTW_MEASURE | FFTW_WISDOM_ONLY);
  REQUIRE(again != nullptr);
  std::fill(values.begin(), values.end(), 1);
  fftw_execute(plan);
  CHECK(std::abs(values[0] - 48.0) < 1e-12);
  fftw_destroy_plan(plan);
  fftw_destroy_plan(again);
}
