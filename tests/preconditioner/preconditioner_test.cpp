#include <catch2/catch.hpp>

#include "support/problem.hpp"

namespace pseudodiff::testing {

namespace {

// Smooth lenses and one sharp interface, at 6 points per shortest wavelength.
PetscScalar lenses(const Point& p) {
  const double speed =
      1.15 + 0.15 * std::sin(0.2 * p[0]) * std::cos(0.15 * p[1] + 0.3 * p[2]) + (p[0] + p[1] > 50 ? 0.5 : 0);
  return 2 * pi / 6 / speed;
}

OwnedVec pointSource(const Problem& problem) {
  return problem.vector([](const Point& p) { return p[0] == 14 && p[1] + p[2] == 1 && p[2] == 0 ? 1 : 0; });
}

void makeOpen(const Problem& problem) {
  problem.setWavenumber(lenses);
  problem.setFaces(0, PSEUDODIFF_BOUNDARY_PML, PSEUDODIFF_BOUNDARY_PML, 8);
}

void setMixedFaces(const Problem& problem, int variant, PseudodiffBoundary other) {
  const PseudodiffBoundary walls[] = {PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_RIGID, other};
  for (int axis = 0; axis < problem.dimension(); ++axis) {
    const int pair = (variant + 4 * axis) % 9;
    const bool periodic = other == PSEUDODIFF_BOUNDARY_PERIODIC && (pair % 3 == 2 || pair / 3 == 2);
    problem.setFaces(axis, periodic ? other : walls[pair % 3], periodic ? other : walls[pair / 3]);
  }
}

}  // namespace

TEST_CASE("In a uniform closed medium the preconditioner is the inverse") {
  const auto sizes =
      GENERATE(std::vector<PetscInt>{29}, std::vector<PetscInt>{17, 12}, std::vector<PetscInt>{7, 9, 6});
  const int variant = GENERATE(range(0, 5));
  const Problem problem(sizes, Split::byPetsc);
  const PetscReal spacing[] = {0.01, 0.013, 0.02};
  check(MatHelmholtzSetSpacing(problem.matrix(), spacing));
  problem.setWavenumber([](const Point&) { return Complex(90, 1); });
  setMixedFaces(problem, variant, PSEUDODIFF_BOUNDARY_PERIODIC);
  const OwnedVec b = problem.noise(1);
  CHECK(problem.relativeResidual(b, applied(PCApply, problem.preconditioner(), b)) < 1e-11);
}

TEST_CASE("The paper's variant takes no notice of the density") {
  const Problem problem({43, 38});
  makeOpen(problem);
  const auto applyPaper = [&] {
    const OwnedPC pc = problem.preconditioner();
    check(PCPseudodiffSetVariant(pc, PC_PSEUDODIFF_PAPER));
    return applied(PCApply, pc, problem.noise(1));
  };
  check(MatHelmholtzSetDensity(problem.matrix(), nullptr));
  const OwnedVec uniform = applyPaper();
  check(MatHelmholtzSetDensity(problem.matrix(),
                               problem.vector([](const Point& p) { return p[0] > 20 ? 8 : 1; })));
  CHECK(relativeDifference(applyPaper(), uniform) < 1e-13);
}

TEST_CASE("The transposed apply is the transpose") {
  const auto sizes =
      GENERATE(std::vector<PetscInt>{61}, std::vector<PetscInt>{43, 38}, std::vector<PetscInt>{37, 11, 36});
  const int variant = GENERATE(range(0, 9));
  const Problem problem(sizes);
  problem.setWavenumber([](const Point& p) { return lenses(p) * Complex(1, 0.01); });
  setMixedFaces(problem, variant, PSEUDODIFF_BOUNDARY_PML);
  const OwnedPC pc = problem.preconditioner();
  check(PCPseudodiffSetPrecision(pc, PC_PSEUDODIFF_DOUBLE));
  if (variant == 1) check(PCPseudodiffSetCoarsePPW(pc, 0));
  if (variant == 2) check(PCPseudodiffSetVariant(pc, PC_PSEUDODIFF_PAPER));
  check(PCPseudodiffSetCoarsePasses(pc, GENERATE(1, 3)));
  const OwnedVec u = problem.noise(1), v = problem.noise(2);
  const Complex plain = bilinear(applied(PCApply, pc, u), v),
                transposed = bilinear(u, applied(PCApplyTranspose, pc, v));
  CHECK(std::abs(plain - transposed) < 1e-11 * std::abs(plain));
}

TEST_CASE("Any split, thin slabs and a sub-communicator give what one rank gives") {
  const auto sizes = GENERATE(std::vector<PetscInt>{64, 3}, std::vector<PetscInt>{45, 37},
                              std::vector<PetscInt>{40, 33, 35});
  const auto probe = [&](Split split, MPI_Comm comm) {
    const Problem problem(sizes, split, comm);
    makeOpen(problem);
    const OwnedVec Qv = applied(PCApply, problem.preconditioner(), problem.noise(1));
    return bilinear(applied(MatMult, problem.matrix(), Qv), problem.noise(1));
  };
  int rank = 0;
  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(PETSC_COMM_WORLD, rank == 0 ? 0 : 1, -rank, &part);
  const Complex alone = probe(Split::slabs, PETSC_COMM_SELF);
  for (const Complex together : {probe(Split::byPetsc, PETSC_COMM_WORLD),
                                 probe(Split::firstAxis, PETSC_COMM_WORLD), probe(Split::slabs, part)})
    CHECK(std::abs(together - alone) < 1e-4 * std::abs(alone));
  MPI_Comm_free(&part);
}

TEST_CASE("Krylov methods on either side reach the direct solution") {
  const std::string method =
      GENERATE("", "-ksp_type gmres -ksp_pc_side left", "-ksp_type gmres -ksp_pc_side right",
               "-ksp_type bcgs -ksp_pc_side left", "-ksp_type bcgs -ksp_pc_side right",
               "-pc_pseudodiff_nodes 3 -pc_pseudodiff_shift 0.4,0.3,0.2");
  CAPTURE(method);
  const Problem problem({56, 48}, Split::byPetsc);
  makeOpen(problem);
  problem.setFaces(1, PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_PML, 8);
  const OwnedVec b = pointSource(problem);
  const Problem::Solution solution = problem.solve(b, method);
  CHECK(solution.iterations < 150);
  CHECK(relativeDifference(solution.x, problem.solveDirectly(b)) < 1e-5);
}

TEST_CASE("A PC follows a changed medium, a changed setting and a reset") {
  const Problem problem({48, 40});
  problem.setWavenumber([](const Point&) { return Complex(0.5, 0.01); });
  const OwnedPC pc = problem.preconditioner();
  const OwnedVec v = problem.noise(1);
  applied(PCApply, pc, v);
  makeOpen(problem);
  CHECK(relativeDifference(applied(PCApply, pc, v), applied(PCApply, problem.preconditioner(), v)) < 1e-6);

  check(PCPseudodiffSetNodes(pc, 7));
  const OwnedVec withSeven = applied(PCApply, pc, v);
  PetscInt nodes = 0;
  check(PCPseudodiffGetNodes(pc, &nodes));
  CHECK(nodes == 7);

  check(PCReset(pc));
  check(PCSetOperators(pc, problem.matrix(), problem.matrix()));
  CHECK(relativeDifference(applied(PCApply, pc, v), withSeven) < 1e-6);
}

TEST_CASE("Shifts that do not fit the nodes are refused, by the option's whole name") {
  const Problem problem({24, 24});
  makeOpen(problem);
  const OwnedPC pc = problem.preconditioner();
  const PetscReal shifts[] = {0.1, 0.2};
  check(PCSetOptionsPrefix(pc, "inner_"));
  check(PCPseudodiffSetNodes(pc, 3));
  check(PCPseudodiffSetShifts(pc, 2, shifts));
  CHECK_THAT(errorOf([&] { return PCSetUp(pc); }),
             Catch::Contains("-inner_pc_pseudodiff_shift lists 2 shifts for 3 nodes"));
}

}  // namespace pseudodiff::testing
