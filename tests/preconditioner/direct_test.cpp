// The trial at set-up, and the direct solves at the foot of the ladder.
#include <catch2/catch.hpp>

#include "support/problem.hpp"

#ifdef PETSC_HAVE_MUMPS

namespace pseudodiff::testing {

namespace {

constexpr auto pmlFace = PSEUDODIFF_BOUNDARY_PML, freeFace = PSEUDODIFF_BOUNDARY_FREE,
               rigidFace = PSEUDODIFF_BOUNDARY_RIGID;

// Two beds, whose modes the sweeps cannot follow over 100 wavelengths.
void setLayeredDuct(const Problem& problem) {
  problem.setWavenumber([](const Point& p) { return p[1] < 9 + 2 * std::sin(p[0] / 9) ? 1 : 0.45; });
  problem.setFaces(0, pmlFace, pmlFace, 12);
  problem.setFaces(1, freeFace, rigidFace);
}

std::string planOf(PC pc) {
  const char* name = nullptr;
  check(PCSetUp(pc));
  check(PCPseudodiffGetPlan(pc, &name));
  return name;
}

}  // namespace

TEST_CASE("The factors of a compact stencil invert the operator nearly, and have an exact transpose") {
  const auto sizes = GENERATE(std::vector<PetscInt>{44, 37}, std::vector<PetscInt>{15, 13, 14});
  const int variant = GENERATE(0, 1, 2);
  CAPTURE(sizes, variant);
  const Problem problem(sizes, variant == 1 ? Split::slabs : Split::byPetsc);
  const auto isDense = [](const Point& p) { return p[0] + 0.4 * p[1] - 0.2 * p[2] > 9; };
  problem.setWavenumber([&](const Point& p) { return Complex(isDense(p) ? 0.6 : 1, 0.004); });
  check(MatHelmholtzSetDensity(problem.matrix(),
                               problem.vector([&](const Point& p) { return isDense(p) ? 2.5 : 1; })));
  if (variant == 0) problem.setAllFaces(pmlFace, 4);
  if (variant == 1) problem.setFaces(problem.dimension() - 1, freeFace, rigidFace);
  if (variant == 2) {
    const PetscReal spacing[] = {1, 0.5, 0.8};
    check(MatHelmholtzSetSpacing(problem.matrix(), spacing));
    problem.setFaces(0, PSEUDODIFF_BOUNDARY_SPONGE, pmlFace, 4);
    check(MatHelmholtzSetSurface(problem.matrix(), problem.vector([](const Point& p) {
      return std::hypot(p[0] - 7, 0.5 * p[1] - 3.2, 0.8 * p[2] - 2) - 2.6;
    })));
  }
  const OwnedVec u = problem.noise(1), v = problem.noise(2);
  const Problem::Solution solution = problem.solve(u, "-pc_pseudodiff_method direct -ksp_gmres_restart 30");
  CHECK(solution.iterations <= 28);
  CHECK(problem.relativeResidual(u, solution.x) < 1.1e-8);

  const OwnedPC pc = problem.preconditioner();
  check(PCPseudodiffSetMethod(pc, PC_PSEUDODIFF_METHOD_DIRECT));
  CHECK(planOf(pc) == "a direct solve of a compact stencil");
  const Complex plain = bilinear(applied(PCApply, pc, u), v);
  CHECK(std::abs(plain - bilinear(u, applied(PCApplyTranspose, pc, v))) < 1e-9 * std::abs(plain));
}

TEST_CASE("The trial leaves sweeps that stall, for one fixed operator that is the same on any ranks") {
  const auto probe = [](MPI_Comm comm) {
    const Problem problem({640, 21}, Split::byPetsc, comm);
    setLayeredDuct(problem);
    const OwnedPC pc = problem.preconditioner();
    CHECK(planOf(pc) == "a direct solve of a compact stencil");
    const OwnedVec u = problem.noise(1), before = applied(PCApply, pc, u);
    OwnedKSP ksp;
    PetscInt iterations = 0;
    check(KSPCreate(comm, ksp.out()));
    check(KSPSetPC(ksp, pc));
    check(KSPSetPCSide(ksp, PC_RIGHT));
    CHECK(problem.relativeResidual(u, applied(KSPSolve, ksp, u)) < 1.1e-5);
    check(KSPGetIterationNumber(ksp, &iterations));
    CHECK(iterations <= 30);
    CHECK(relativeDifference(applied(PCApply, pc, u), before) < 1e-12);
    return bilinear(before, u);
  };
  const Complex alone = probe(PETSC_COMM_SELF);
  CHECK(std::abs(probe(PETSC_COMM_WORLD) - alone) < 1e-8 * std::abs(alone));
}

TEST_CASE("No direct solve overrules a limit of memory, a chosen method, or the lack of a trial") {
  const Problem problem({640, 21});
  setLayeredDuct(problem);
  const OwnedPC limited = problem.preconditioner(), chosen = problem.preconditioner(),
                untried = problem.preconditioner();
  check(PCPseudodiffSetFactorMemory(limited, 1e6));
  check(PCPseudodiffSetMethod(chosen, PC_PSEUDODIFF_METHOD_SWEEPS));
  check(PCPseudodiffSetTrial(untried, PETSC_FALSE));
  for (const OwnedPC* pc : {&limited, &chosen, &untried}) CHECK_THAT(planOf(*pc), !Catch::Contains("direct"));
  PetscReal bytes = 0;
  check(PCPseudodiffGetRefusedMemory(limited, &bytes));
  CHECK(bytes > 1e6);
  check(PCPseudodiffSetMethod(limited, PC_PSEUDODIFF_METHOD_DIRECT));
  CHECK_THAT(errorOf([&] { return PCSetUp(limited); }),
             Catch::Contains("raise -pc_pseudodiff_factor_memory"));
}

TEST_CASE("A program's own residuals lead down the ladder, and a changed matrix back to its top") {
  const Problem problem({60, 21});
  problem.setWavenumber([](const Point& p) { return p[1] < 9 ? 1 : 0.8; });
  problem.setAllFaces(pmlFace, 5);
  const OwnedPC pc = problem.preconditioner();
  CHECK(planOf(pc) == "sweeps");
  CHECK_THAT(errorOf([&] { return PCPseudodiffNextPlan(pc); }), Catch::Contains("No plan waits"));
  const std::vector<PetscReal> stalled(1000, 1);
  for (const char* expected : {"a direct solve of a compact stencil", "a direct solve"}) {
    const std::string before = planOf(pc);
    const char* next = nullptr;
    check(PCPseudodiffJudgePlan(pc, static_cast<PetscInt>(stalled.size()), stalled.data(), 1e-6, PETSC_FALSE,
                                &next));
    REQUIRE(next != nullptr);
    CHECK((std::string(next) == expected && planOf(pc) == before));
    check(PCPseudodiffNextPlan(pc));
    CHECK(planOf(pc) == expected);
  }
  const OwnedVec b = problem.noise(1);
  CHECK(problem.relativeResidual(b, applied(PCApply, pc, b)) < 1e-10);
  problem.setAllFaces(pmlFace, 6);
  CHECK(planOf(pc) == "sweeps");
}

}  // namespace pseudodiff::testing

#endif
