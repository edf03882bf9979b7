#include <catch2/catch.hpp>

#include "medium/operator_medium.hpp"
#include "operator/stiffness.hpp"
#include "preconditioner/preconditioner.hpp"
#include "preconditioner/sweeps/model_product.hpp"
#include "support/problem.hpp"

namespace pseudodiff::testing {

namespace {

// Dipping beds whose speeds span a factor of 2.5, at 5 points per shortest wavelength. They keep their
// shape on a grid of `size` points a side.
Field bedsOn(double size) {
  return [size](const Point& p) {
    const double depth = (p[1] + 0.3 * p[2]) / size + 0.08 * std::sin(7 * p[0] / size);
    return 2 * pi / 5 / (1 + 0.25 * std::clamp(std::floor(7 * depth), 0.0, 6.0));
  };
}

OwnedVec sourceNear(const Problem& problem, double place) {
  return problem.vector([&](const Point& p) {
    for (int axis = 0; axis < problem.dimension(); ++axis)
      if (p[axis] != place) return 0;
    return 1;
  });
}

OwnedPC sweepsFor(const Problem& problem) {
  OwnedPC pc = problem.preconditioner();
  check(PCPseudodiffSetMethod(pc, PC_PSEUDODIFF_METHOD_SWEEPS));
  check(PCPseudodiffSetPrecision(pc, PC_PSEUDODIFF_DOUBLE));
  check(PCPseudodiffSetTrial(pc, PETSC_FALSE));
  return pc;
}

// Seven variants show each kind of end on each axis.
void setVariedEnds(const Problem& problem, int variant) {
  constexpr auto pml = PSEUDODIFF_BOUNDARY_PML, free = PSEUDODIFF_BOUNDARY_FREE,
                 rigid = PSEUDODIFF_BOUNDARY_RIGID, sponge = PSEUDODIFF_BOUNDARY_SPONGE,
                 periodic = PSEUDODIFF_BOUNDARY_PERIODIC;
  const PseudodiffBoundary ends[7][2] = {{pml, pml},    {free, pml},      {pml, rigid},        {sponge, pml},
                                         {rigid, free}, {sponge, sponge}, {periodic, periodic}};
  for (int axis = 0; axis < problem.dimension(); ++axis)
    problem.setFaces(axis, ends[(variant + 2 * axis) % 7][0], ends[(variant + 2 * axis) % 7][1], 4);
}

void holdCorner(const Problem& problem) {
  check(MatHelmholtzSetPressureRelease(
      problem.matrix(), problem.vector([](const Point& p) { return p[0] + 2 * p[1] + p[2] < 6 ? 1 : 0; })));
}

}  // namespace

TEST_CASE("Sweeps have an exact transpose, and give on any ranks what one rank gives") {
  const auto sizes = GENERATE(std::vector<PetscInt>{41}, std::vector<PetscInt>{37, 23},
                              std::vector<PetscInt>{19, 11, 14}, std::vector<PetscInt>{9, 90, 92});
  const int variant = GENERATE_COPY(range(0, sizes.back() > 90 ? 2 : 7));
  CAPTURE(sizes, variant);
  const auto probe = [&](Split split, MPI_Comm comm) {
    const Problem problem(sizes, split, comm);
    problem.setWavenumber([](const Point& p) { return bedsOn(24)({p[1], p[0], p[2]}) * Complex(1, 0.01); });
    setVariedEnds(problem, variant);
    if (variant % 2 == 0) holdCorner(problem);
    // A strong contrast gets Jacobi steps, and a weak one on a fine grid is left out between the axes.
    if (variant % 3 > 0)
      check(MatHelmholtzSetDensity(problem.matrix(), problem.vector([&](const Point& p) {
        return p[0] + p[1] < 12 ? 1 : variant % 3 == 1 ? 6 : 2;
      })));
    const PetscReal spacing[] = {0.6, 0.6, 0.6};
    if (variant % 3 == 2) check(MatHelmholtzSetSpacing(problem.matrix(), spacing));
    const OwnedPC pc = sweepsFor(problem);
    const OwnedVec u = problem.noise(1), v = problem.noise(2);
    const Complex plain = bilinear(applied(PCApply, pc, u), v);
    CHECK(std::abs(plain - bilinear(u, applied(PCApplyTranspose, pc, v))) < 1e-11 * std::abs(plain));
    return plain;
  };
  // On four ranks the parts have one and three, so that teams of 1 to 4 share the largest planes.
  int rank = 0;
  MPI_Comm_rank(PETSC_COMM_WORLD, &rank);
  MPI_Comm part = MPI_COMM_NULL;
  MPI_Comm_split(PETSC_COMM_WORLD, rank == 0 ? 0 : 1, -rank, &part);
  const Complex apart = probe(Split::slabs, part);
  CHECK(std::abs(probe(Split::byPetsc, PETSC_COMM_WORLD) - apart) < 1e-9 * std::abs(apart));
  MPI_Comm_free(&part);
}

TEST_CASE("The sweeps' iterations hardly grow with the frequency") {
  const auto top = GENERATE(PSEUDODIFF_BOUNDARY_PML, PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_RIGID);
  const auto iterationsOn = [&](PetscInt size) {
    const Problem problem({size, size});
    problem.setWavenumber(bedsOn(size));
    problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 10);
    problem.setFaces(1, top, PSEUDODIFF_BOUNDARY_PML, 10);
    const OwnedVec b = sourceNear(problem, 14);
    const Problem::Solution solution = problem.solve(b, "");
    CHECK(problem.relativeResidual(b, solution.x) < 1.1e-8);
    return solution.iterations;
  };
  const PetscInt low = iterationsOn(64), high = iterationsOn(192);
  CAPTURE(top, low, high);
  CHECK(high <= 32);
  CHECK(high <= 1.6 * low);
}

TEST_CASE("Sweeps reach the direct solution with density, air, a sponge and unequal spacings") {
  const Problem problem({60, 52}, Split::byPetsc);
  const PetscReal spacing[] = {1, 0.6};
  check(MatHelmholtzSetOrder(problem.matrix(), 4));
  check(MatHelmholtzSetSpacing(problem.matrix(), spacing));
  problem.setWavenumber(bedsOn(52));
  check(MatHelmholtzSetDensity(
      problem.matrix(), problem.vector([](const Point& p) { return 2.0 / std::real(bedsOn(52)(p)); })));
  holdCorner(problem);
  problem.setFaces(0, PSEUDODIFF_BOUNDARY_SPONGE, PSEUDODIFF_BOUNDARY_PML, 12);
  problem.setFaces(1, PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_PML, 12);
  const OwnedVec b = sourceNear(problem, 20);
  const Problem::Solution swept = problem.solve(b, "");
  CHECK(relativeDifference(swept.x, problem.solveDirectly(b)) < 1e-6);
  CHECK(2 * swept.iterations < problem.solve(b, "-pc_pseudodiff_method node_sum").iterations);
}

TEST_CASE("The Jacobi steps divide by the operator's diagonal without k^2") {
  const Problem problem({19, 17, 18});
  problem.setWavenumber([](const Point&) { return 0.5; });
  check(MatHelmholtzSetDensity(problem.matrix(), problem.vector(bedsOn(18))));
  problem.setFaces(2, PSEUDODIFF_BOUNDARY_PML, PSEUDODIFF_BOUNDARY_PML, 5);
  const OwnedVec diagonal = problem.noise(1), found = problem.noise(2);
  check(MatGetDiagonal(problem.matrix(), diagonal));
  {
    const WriteEntries entries(found);
    forEachStiffness(HelmholtzShell::find(problem.matrix())->prepared(),
                     [&](Index local, Complex value) { entries[local] = toScalar(value + 0.25); });
  }
  CHECK(relativeDifference(found, diagonal) < 1e-13);
}

TEST_CASE("Sweeps find the PML of a shell that setters describe") {
  const Problem problem({72, 64}, Split::byPetsc);
  // Waves this long need a strong stretch.
  const Field k = [](const Point& p) { return 0.4 * bedsOn(64)(p); };
  problem.setWavenumber(k);
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 8);
  check(MatHelmholtzSetOrder(problem.matrix(), 2));
  const OwnedPC pc = problem.preconditioner();
  const PetscReal spacing[] = {1, 1};
  check(PCPseudodiffSetWavenumberSquared(pc, problem.vector([&](const Point& p) { return k(p) * k(p); })));
  check(PCPseudodiffSetStencil(pc, 2, 2, spacing));
  for (const int axis : {0, 1})
    check(PCPseudodiffSetEnds(pc, axis, PC_PSEUDODIFF_END_LAYER, PC_PSEUDODIFF_END_LAYER));
  OwnedKSP ksp;
  PetscInt iterations = 0;
  check(KSPCreate(PETSC_COMM_WORLD, ksp.out()));
  check(KSPSetPC(ksp, pc));
  check(KSPSetType(ksp, KSPFGMRES));
  check(KSPSetTolerances(ksp, 1e-8, 0, PETSC_DEFAULT, 100));
  const OwnedVec b = sourceNear(problem, 20);
  CHECK(problem.relativeResidual(b, applied(KSPSolve, ksp, b)) < 1.1e-8);
  check(KSPGetIterationNumber(ksp, &iterations));
  CHECK(iterations <= problem.solve(b, "").iterations + 3);
}

TEST_CASE("The medium's own product is the operator of order 2") {
  const Problem problem({13, 11, 12});
  check(MatHelmholtzSetOrder(problem.matrix(), 2));
  problem.setWavenumber(bedsOn(12));
  problem.setFaces(0, PSEUDODIFF_BOUNDARY_SPONGE, PSEUDODIFF_BOUNDARY_SPONGE, 4);
  problem.setFaces(1, PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_RIGID);
  holdCorner(problem);
  const bool transposed = GENERATE(false, true);
  const OwnedVec u = problem.noise(1), modelled = problem.noise(2);
  modelProductOf(mediumOf(*HelmholtzShell::find(problem.matrix())))(
      ReadEntries(u).data(), WriteEntries(modelled).data(), transposed);
  CHECK(relativeDifference(modelled, applied(transposed ? MatMultTranspose : MatMult, problem.matrix(), u)) <
        1e-13);
}

TEST_CASE("A sweep that grows is found out at set-up") {
  const Problem problem({96, 256});
  // Thin plates that run along the first swept axis.
  problem.setWavenumber([](const Point& p) { return std::fmod(p[0], 6) < 3 ? 1.26 : 0.31; });
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 10);
  const Medium medium = mediumOf(*HelmholtzShell::find(problem.matrix()));
  Plan plan = choosePlan(medium, {}, 2);
  CHECK(plan.rungs[2].name == "damped sweeps");
  Preconditioner preconditioner;
  CHECK(preconditioner.setUp(medium, plan, {}));
  plan.sweeps->grazingLoss = plan.sweeps->edgeLoss = 0;
  CHECK_FALSE(preconditioner.setUp(medium, plan, {}));
  CHECK(choosePlan(medium, {}, sizeOf(plan.rungs) - 1).nodeSum.has_value());
}

TEST_CASE("The node sum's options select it, and cannot go with sweeps") {
  const Problem problem({48, 40});
  problem.setWavenumber(bedsOn(40));
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 8);
  const auto methodOf = [](PC pc) {
    PCPseudodiffMethod method{};
    check(PCSetUp(pc));
    check(PCPseudodiffGetMethod(pc, &method));
    return method;
  };
  const OwnedPC pc = problem.preconditioner();
  CHECK(methodOf(pc) == PC_PSEUDODIFF_METHOD_SWEEPS);
  check(PCPseudodiffSetSmoothing(pc, 0.3));
  CHECK(methodOf(pc) == PC_PSEUDODIFF_METHOD_NODE_SUM);
  check(PCPseudodiffSetMethod(pc, PC_PSEUDODIFF_METHOD_SWEEPS));
  CHECK_THAT(errorOf([&] { return PCSetUp(pc); }),
             Catch::Contains("-pc_pseudodiff_smoothing is for the node sum"));
}

}  // namespace pseudodiff::testing
