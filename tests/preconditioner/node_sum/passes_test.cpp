#include <catch2/catch.hpp>

#include "support/problem.hpp"

namespace pseudodiff::testing {

namespace {

// Lossy, smooth and periodic in 96 points, at 12 points per shortest wavelength.
PetscScalar gentleHills(const Point& p) {
  const double speed = 1.3 + 0.3 * std::cos(2 * pi * p[0] / 96) * std::cos(2 * pi * p[1] / 48);
  return 2 * pi / 12 / speed * Complex(1, 0.08);
}

OwnedVec appliedWithPasses(const Problem& problem, PetscInt passes, Vec v) {
  const OwnedPC pc = problem.preconditioner();
  check(PCPseudodiffSetMethod(pc, PC_PSEUDODIFF_METHOD_NODE_SUM));
  check(PCPseudodiffSetCoarsePasses(pc, passes));
  return applied(PCApply, pc, v);
}

bool makesOnePass(const Problem& problem) {
  const OwnedVec v = problem.noise(1);
  return relativeDifference(appliedWithPasses(problem, PETSC_DECIDE, v), appliedWithPasses(problem, 1, v)) <
         1e-6;
}

}  // namespace

TEST_CASE("Many passes all but solve a problem that the coarse grid resolves") {
  const auto [low, high] = GENERATE(std::pair(PSEUDODIFF_BOUNDARY_PERIODIC, PSEUDODIFF_BOUNDARY_PERIODIC),
                                    std::pair(PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_FREE),
                                    std::pair(PSEUDODIFF_BOUNDARY_RIGID, PSEUDODIFF_BOUNDARY_FREE));
  const auto sizes = GENERATE(std::vector<PetscInt>{96, 96}, std::vector<PetscInt>{96, 48, 24});
  const Problem problem(sizes, Split::byPetsc);
  problem.setWavenumber(gentleHills);
  problem.setFaces(0, low, high);
  const OwnedVec b = problem.vector([&](const Point& p) {
    const double depth = sizes.size() == 3 ? p[2] - 12 : 0;
    return std::exp(-(std::pow(p[0] - 40, 2) + std::pow(p[1] - 24, 2) + depth * depth) / 36);
  });
  const double once = problem.relativeResidual(b, appliedWithPasses(problem, 1, b));
  const double often = problem.relativeResidual(b, appliedWithPasses(problem, 12, b));
  CAPTURE(once, often);
  CHECK(often < once / 10);
}

TEST_CASE("Passes are linear, and the same on any number of ranks") {
  const bool open = GENERATE(false, true);
  const auto probe = [&](MPI_Comm comm) {
    const Problem problem({96, 48}, Split::byPetsc, comm);
    problem.setWavenumber(gentleHills);
    if (open) problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 12);
    const OwnedPC pc = problem.preconditioner();
    check(PCPseudodiffSetCoarsePasses(pc, 4));
    check(PCPseudodiffSetPrecision(pc, PC_PSEUDODIFF_DOUBLE));
    const OwnedVec u = problem.noise(1), v = problem.noise(2), sum = applied(PCApply, pc, u);
    check(VecAXPY(sum, Complex(2, -1), applied(PCApply, pc, v)));
    check(VecAXPY(u, Complex(2, -1), v));
    CHECK(relativeDifference(applied(PCApply, pc, u), sum) < 1e-12);
    return bilinear(sum, v);
  };
  const Complex alone = probe(PETSC_COMM_SELF);
  CHECK(std::abs(probe(PETSC_COMM_WORLD) - alone) < 1e-8 * std::abs(alone));
}

TEST_CASE("Passes are automatic only where the coarse operator has all that matters") {
  const Problem problem({96, 96});
  problem.setWavenumber(gentleHills);
  problem.setFaces(0, PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_RIGID);
  const auto inBox = [](const Point& p) { return std::abs(p[0] - 50) < 9 && std::abs(p[1] - 70) < 9; };
  const auto setDensity = [&](double inside) {
    check(MatHelmholtzSetDensity(problem.matrix(),
                                 problem.vector([&](const Point& p) { return inBox(p) ? inside : 1; })));
  };
  setDensity(2);
  REQUIRE_FALSE(makesOnePass(problem));
  SECTION("steel") { setDensity(7.8); }
  SECTION("air") { check(MatHelmholtzSetPressureRelease(problem.matrix(), problem.vector(inBox))); }
  SECTION("a sponge") { problem.setFaces(1, PSEUDODIFF_BOUNDARY_SPONGE, PSEUDODIFF_BOUNDARY_SPONGE, 24); }
  CHECK(makesOnePass(problem));
}

TEST_CASE("A long 3D domain with a PML gets four passes or one") {
  const Problem problem({960, 12, 12});
  problem.setWavenumber(gentleHills);
  problem.setFaces(0, PSEUDODIFF_BOUNDARY_PML, PSEUDODIFF_BOUNDARY_PML, 12);
  const auto [nodes, passes] = GENERATE(std::pair(3, 4), std::pair(6, 1));
  const OwnedVec v = problem.noise(1);
  const auto result = [&, nodes = nodes](PetscInt count) {
    const OwnedPC pc = problem.preconditioner();
    check(PCPseudodiffSetMethod(pc, PC_PSEUDODIFF_METHOD_NODE_SUM));
    check(PCPseudodiffSetNodes(pc, nodes));
    check(PCPseudodiffSetCoarsePasses(pc, count));
    return applied(PCApply, pc, v);
  };
  CHECK(relativeDifference(result(PETSC_DECIDE), result(passes)) < 1e-6);
}

TEST_CASE("Passes that overflow are refused") {
  const Problem problem({96, 96});
  // The slow half resonates with a mode of the grid, and nothing damps it.
  const double resonance = 2 * std::sin(pi * 8 / 96) + 1e-7;
  check(MatHelmholtzSetOrder(problem.matrix(), 2));
  problem.setWavenumber([&](const Point& p) { return p[0] < 48 ? resonance : resonance / 2; });
  const OwnedPC pc = problem.preconditioner();
  const PetscReal noShift = 0;
  check(PCPseudodiffSetShifts(pc, 1, &noShift));
  check(PCPseudodiffSetCoarsePasses(pc, 16));
  check(PCPseudodiffSetPrecision(pc, PC_PSEUDODIFF_SINGLE));
  CHECK_THAT(errorOf([&] { return PCSetUp(pc); }), Catch::Contains("Raise -pc_pseudodiff_shift"));
}

}  // namespace pseudodiff::testing
