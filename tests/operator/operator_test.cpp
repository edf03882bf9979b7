#include <catch2/catch.hpp>

#include "support/problem.hpp"

namespace pseudodiff::testing {

namespace {

constexpr auto pml = PSEUDODIFF_BOUNDARY_PML, sponge = PSEUDODIFF_BOUNDARY_SPONGE,
               soft = PSEUDODIFF_BOUNDARY_FREE, rigid = PSEUDODIFF_BOUNDARY_RIGID,
               periodic = PSEUDODIFF_BOUNDARY_PERIODIC;

OwnedVec noiseAround(const Problem& problem, unsigned seed, double mean) {
  OwnedVec values = problem.noise(seed);
  for (PetscScalar& value : WriteEntries(values)) value = mean * (1 + 0.4 * std::real(value));
  return values;
}

// Everything varies, and `variant` picks the faces and the kind of medium.
void makeRough(const Problem& problem, int order, int variant) {
  const std::pair<PseudodiffBoundary, PseudodiffBoundary> faces[] = {
      {pml, pml}, {soft, pml}, {rigid, soft}, {sponge, pml}, {periodic, periodic}, {pml, rigid}};
  Mat A = problem.matrix();
  const PetscReal spacing[] = {0.9, 1.1, 1.3};
  check(MatHelmholtzSetSpacing(A, spacing));
  check(MatHelmholtzSetOrder(A, order));
  for (int axis = 0; axis < problem.dimension(); ++axis)
    problem.setFaces(axis, faces[(variant + axis) % 6].first, faces[(variant + axis) % 6].second, 2);
  const auto setMedium = variant == 4 ? MatHelmholtzSetPaperMedium : MatHelmholtzSetMedium;
  check(setMedium(A, 2, noiseAround(problem, 1, 2), noiseAround(problem, 2, 0.05)));
  if (variant % 3 != 1) check(MatHelmholtzSetDensity(A, noiseAround(problem, 3, 1000)));
  if (variant == 0)
    check(
        MatHelmholtzSetPressureRelease(A, problem.vector([](const Point& p) { return p[0] == 3 ? 1 : 0; })));
  if (variant < 2) return;
  check(MatHelmholtzSetLargestWavenumber(A, 1));
  check(MatHelmholtzSetLeastStretch(A, 0, PSEUDODIFF_HIGH, 3));
  if (variant > 3)
    check(MatHelmholtzSetSurface(
        A, problem.vector([](const Point& p) { return 0.7 * p[0] + 0.5 * p[1] + 0.4 * p[2] - 4.13; })));
}

// The error of A on a smooth pressure with variable density, between a free and a rigid face.
double truncationError(int order, PetscInt intervals, bool alongFirstAxis) {
  const int axis = alongFirstAxis ? 0 : 1;
  const Problem problem(alongFirstAxis ? std::vector{intervals + 1, 4} : std::vector{4, intervals + 1});
  const PetscReal h = pi / 2 / intervals, spacing[] = {h, h};
  const auto density = [](double x) { return 1 / (2 + std::cos(2 * x)); };
  Mat A = problem.matrix();
  check(MatHelmholtzSetSpacing(A, spacing));
  check(MatHelmholtzSetOrder(A, order));
  problem.setFaces(axis, soft, rigid);
  problem.setWavenumber([](const Point&) { return 0; });
  check(MatHelmholtzSetDensity(A, problem.vector([&](const Point& p) { return density(p[axis] * h); })));
  check(MatHelmholtzSetFaceDensity(
      A, axis, problem.vector([&](const Point& p) { return density((p[axis] + 0.5) * h); })));
  const OwnedVec u = problem.vector(
      [&](const Point& p) { return std::sin(5 * p[axis] * h) / std::sqrt(density(p[axis] * h)); });
  const OwnedVec exact = problem.vector([&](const Point& p) {
    const double x = p[axis] * h;
    return std::sqrt(density(x)) *
           (-10 * std::sin(2 * x) * std::cos(5 * x) - 25 * std::sin(5 * x) / density(x));
  });
  return relativeDifference(applied(MatMult, A, u), exact);
}

}  // namespace

TEST_CASE("The tuned products match the matrix assembled entry by entry") {
  const auto sizes =
      GENERATE(std::vector<PetscInt>{23}, std::vector<PetscInt>{13, 9}, std::vector<PetscInt>{7, 35, 6});
  const int variant = GENERATE(range(0, 6)), order = GENERATE(2, 4, 6, 8);
  CAPTURE(sizes, variant, order);
  const Problem problem(sizes, (variant + order / 2) % 2 == 0 ? Split::slabs : Split::byPetsc);
  makeRough(problem, order, variant);
  OwnedMat entries;
  check(MatConvert(problem.matrix(), MATAIJ, MAT_INITIAL_MATRIX, entries.out()));
  const OwnedVec u = problem.noise(7);
  for (const auto product : {MatMult, MatMultTranspose, MatMultHermitianTranspose})
    CHECK(relativeDifference(applied(product, problem.matrix(), u), applied(product, entries, u)) < 1e-13);
  const auto diagonal = [](Mat A, Vec, Vec out) { return MatGetDiagonal(A, out); };
  CHECK(relativeDifference(applied(diagonal, problem.matrix(), u), applied(diagonal, entries, u)) < 1e-13);
}

TEST_CASE("Each stencil converges at its order, up to free and rigid faces") {
  const int order = GENERATE(2, 4, 6, 8);
  const bool alongFirstAxis = GENERATE(true, false);
  const double rate =
      std::log2(truncationError(order, 20, alongFirstAxis) / truncationError(order, 40, alongFirstAxis));
  CHECK(rate == Approx(order).margin(0.15));
}

TEST_CASE("Fitted weights get the speed of every wave in their band right") {
  const auto [order, bound] = GENERATE(std::pair(4, 1.1e-3), std::pair(6, 5e-5), std::pair(8, 2e-6));
  const Problem problem({60});
  check(MatHelmholtzSetOrder(problem.matrix(), order));
  check(MatHelmholtzSetLargestWavenumber(problem.matrix(), 2 * pi / 6));
  problem.setWavenumber([](const Point&) { return 0; });
  for (int waves = 1; waves <= 10; ++waves) {
    const double k = 2 * pi * waves / 60;
    const OwnedVec u = problem.vector([k](const Point& p) { return std::cos(k * p[0]); });
    CHECK(std::sqrt(normOf(applied(MatMult, problem.matrix(), u)) / normOf(u)) == Approx(k).epsilon(bound));
  }
}

TEST_CASE("A surface between the points reflects from where it is") {
  const double k = 2 * pi / 6, surface = 10 + GENERATE(range(0, 8)) / 8.0;
  const Problem problem({80});
  problem.setAllFaces(pml, 10);
  problem.setWavenumber([k](const Point&) { return k; });
  check(MatHelmholtzSetLargestWavenumber(problem.matrix(), k));
  check(MatHelmholtzSetSurface(problem.matrix(),
                               problem.vector([=](const Point& p) { return p[0] - surface; })));
  const OwnedVec u =
      problem.solveDirectly(problem.vector([](const Point& p) { return p[0] == 50 ? -1 : 0; }));
  const auto between = [](const Point& p) { return p[0] > 15 && p[0] < 40 ? 1.0 : 0.0; };
  check(VecPointwiseMult(u, u, problem.vector(between)));
  const OwnedVec exact = problem.vector([&](const Point& p) {
    return toScalar(std::polar(1 / k, k * (50 - surface)) * std::sin(k * (p[0] - surface)) * between(p));
  });
  CHECK(relativeDifference(u, exact) < 0.025);
}

TEST_CASE("A layer of ten points reflects under 0.1%") {
  const double k = 2 * pi / GENERATE(4, 6, 12, 24);
  const Problem problem({200});
  problem.setAllFaces(pml, 10);
  problem.setWavenumber([k](const Point&) { return k; });
  const OwnedVec u = problem.solveDirectly(problem.vector([](const Point& p) { return p[0] == 50 ? 1 : 0; }));
  // A reflected wave makes the amplitude swing by its own size.
  const OwnedVec inside = problem.vector([](const Point& p) { return p[0] > 70 && p[0] < 180 ? 1 : 0; });
  double largest = 0, smallest = HUGE_VAL;
  const ReadEntries values(u), wanted(inside);
  for (PetscInt i = 0; i < values.size(); ++i)
    if (wanted[i] != 0.0)
      largest = std::max(largest, std::abs(values[i])), smallest = std::min(smallest, std::abs(values[i]));
  largest = reduced(PETSC_COMM_WORLD, MPI_MAX, largest);
  smallest = reduced(PETSC_COMM_WORLD, MPI_MIN, smallest);
  CHECK((largest - smallest) / (largest + smallest) < 1e-3);
}

TEST_CASE("The operator's vectors orthogonalise as PETSc's single products and sums do") {
  const Problem problem({37, 41});
  const int count = GENERATE(1, 4, 7, 30);
  std::vector<OwnedVec> owners;
  std::vector<Vec> basis(count);
  for (int j = 0; j < count; ++j) basis[j] = owners.emplace_back(problem.noise(j));
  const OwnedVec plain = problem.noise(99),
                 tuned = applied([](int, Vec in, Vec out) { return VecCopy(in, out); }, 0, plain);
  std::vector<PetscScalar> products(count);
  check(VecMDot(tuned, count, basis.data(), products.data()));
  for (int j = 0; j < count; ++j) {
    PetscScalar product = 0;
    check(VecDot(tuned, basis[j], &product));
    CHECK(std::abs(products[j] - product) < 1e-11);
    check(VecAXPY(plain, product, basis[j]));
  }
  check(VecMAXPY(tuned, count, products.data(), basis.data()));
  CHECK(relativeDifference(tuned, plain) < 1e-13);
}

TEST_CASE("Clearing a mask restores the operator") {
  const Problem problem({9, 8});
  makeRough(problem, 4, 3);
  const OwnedVec u = problem.noise(1), before = applied(MatMult, problem.matrix(), u);
  check(MatHelmholtzSetPressureRelease(problem.matrix(),
                                       problem.vector([](const Point& p) { return p[1] == 2 ? 1 : 0; })));
  CHECK(relativeDifference(applied(MatMult, problem.matrix(), u), before) > 0.1);
  check(MatHelmholtzSetPressureRelease(problem.matrix(), nullptr));
  CHECK(relativeDifference(applied(MatMult, problem.matrix(), u), before) == 0);
}

TEST_CASE("A bad set-up is refused on every rank") {
  const Problem problem({8, 8});
  Mat A = problem.matrix();
  const auto assemble = [A] { return MatAssemblyEnd(A, MAT_FINAL_ASSEMBLY); };
  CHECK_THAT(errorOf(assemble), Catch::Contains("no medium"));
  const OwnedVec speed = problem.vector([](const Point& p) { return p[1] == 7 && p[0] < 2 ? NAN : 1.0; });
  CHECK_THAT(errorOf([&] { return MatHelmholtzSetMedium(A, 1, speed, nullptr); }),
             Catch::Contains("at 2 points"));
  CHECK_THAT(errorOf([A] { return MatHelmholtzSetOrder(A, 3); }), Catch::Contains("2, 4, 6 or 8"));
  problem.setWavenumber([](const Point&) { return 1; });
  problem.setFaces(0, periodic, rigid);
  CHECK_THAT(errorOf(assemble), Catch::Contains("one face only"));
  problem.setFaces(0, pml, pml, 4);
  CHECK_THAT(errorOf(assemble), Catch::Contains("thinner layers"));
}

}  // namespace pseudodiff::testing
