#include <catch2/catch.hpp>

#include "operator/vector_storage.hpp"
#include "support/problem.hpp"

namespace pseudodiff::testing {

namespace {

OwnedVec copyIn(PseudodiffPrecision precision, Mat matrix, Vec values) {
  OwnedVec copy;
  check(MatHelmholtzSetVecPrecision(matrix, precision));
  check(MatCreateVecs(matrix, copy.out(), nullptr));
  check(MatHelmholtzSetVecPrecision(matrix, PSEUDODIFF_PRECISION_DOUBLE));
  check(VecCopy(values, copy));
  return copy;
}

// One with PETSc's own operations.
OwnedVec plainCopy(Vec values) {
  const ReadEntries entries(values);
  OwnedVec copy;
  check(VecCreateMPI(PETSC_COMM_WORLD, entries.size(), PETSC_DETERMINE, copy.out()));
  std::copy(entries.begin(), entries.end(), WriteEntries(copy).data());
  return copy;
}

void setUnevenMedium(const Problem& problem) {
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 3);
  problem.setFaces(0, PSEUDODIFF_BOUNDARY_FREE, PSEUDODIFF_BOUNDARY_SPONGE, 4);
  problem.setWavenumber([](const Point& p) { return 1 + 0.3 * std::sin(p[0] + 2 * p[1] + p[2]); });
  check(MatHelmholtzSetDensity(problem.matrix(), problem.vector([](const Point& p) {
    return 1500 + 400 * std::cos(p[0] * p[1] - p[2]);
  })));
}

}  // namespace

TEST_CASE("The operator's vectors give what PETSc's give, in any mixture of precisions") {
  const Problem problem({37, 29});
  const int singles = GENERATE(range(0, 8));
  CAPTURE(singles);
  const auto exercise = [&](auto&& copyOf) {
    const OwnedVec x = copyOf(problem.noise(1), 0), y = copyOf(problem.noise(2), 1),
                   z = copyOf(problem.noise(3), 2);
    const PetscScalar factors[] = {{0.3, -1}, {2, 0.5}, {-1, 0.1}, {0.2, 0.2}, {0.7, 0}};
    Vec others[] = {y, z, y, z, y};
    check(VecMAXPY(x, 5, factors, others));
    check(VecAXPY(y, factors[0], x));
    check(VecAYPX(z, factors[1], y));
    check(VecAXPBY(x, factors[2], factors[3], z));
    check(VecScale(y, factors[1]));
    check(VecAXPBYPCZ(z, factors[0], factors[1], factors[2], x, y));
    check(VecWAXPY(x, factors[3], y, z));
    check(VecPointwiseMult(y, x, z));  // through VecGetArray
    check(VecShift(z, 2));
    std::vector<PetscScalar> results(4);
    PetscReal norms[4] = {};
    check(VecMDot(x, 2, others, &results[0]));
    check(VecDot(z, y, &results[2]));
    check(VecDotNorm2(x, z, &results[3], &norms[0]));
    check(VecNorm(y, NORM_1_AND_2, &norms[1]));
    check(VecNorm(z, NORM_INFINITY, &norms[3]));
    results.insert(results.end(), norms, norms + 4);
    check(VecSet(x, factors[0]));
    check(VecSet(y, 0));
    check(VecAXPY(y, 1, x));
    check(VecSum(y, &results.emplace_back()));
    return results;
  };
  const auto expected = exercise([](Vec values, int) { return plainCopy(values); });
  const auto found = exercise([&](Vec values, int which) {
    const bool single = (singles >> which & 1) != 0;
    OwnedVec copy =
        copyIn(single ? PSEUDODIFF_PRECISION_SINGLE : PSEUDODIFF_PRECISION_DOUBLE, problem.matrix(), values);
    CHECK(isSingle(applied(
              +[](int, Vec in, Vec out) { return VecCopy(in, out); }, 0, copy)) == single);
    return copy;
  });
  for (Index i = 0; i < sizeOf(expected); ++i)
    CHECK(std::abs(found[i] - expected[i]) < (singles == 0 ? 1e-13 : 2e-6) * std::abs(expected[i]));
}

TEST_CASE("Products in single precision are right to its digits, and residuals to those of double") {
  const Problem problem({21, 18, 13}, GENERATE(Split::slabs, Split::firstAxis));
  setUnevenMedium(problem);
  Mat A = problem.matrix();
  const OwnedVec u = problem.noise(1), exact = applied(MatMult, A, u);
  const auto precision = GENERATE(PSEUDODIFF_PRECISION_DOUBLE, PSEUDODIFF_PRECISION_SINGLE);
  check(MatHelmholtzSetPrecision(A, precision));
  const OwnedVec b = applied(MatMult, A, u), single = copyIn(PSEUDODIFF_PRECISION_SINGLE, A, u);
  CHECK(relativeDifference(b, exact) < 2e-7);
  CHECK((relativeDifference(b, exact) > 1e-9) == (precision == PSEUDODIFF_PRECISION_SINGLE));
  CHECK(relativeDifference(applied(MatMult, A, single), exact) < 1e-6);

  const OwnedVec small = problem.noise(2);
  check(VecScale(small, 1e-9));
  check(VecAXPY(b, 1, small));
  check(MatResidual(A, b, u, single));
  CHECK(relativeDifference(single, small) < 1e-5);
}

TEST_CASE("An apply into a vector of single precision leaves no stale norm") {
  const Problem problem({48, 40});
  problem.setWavenumber([](const Point& p) { return p[1] < 20 ? 1 : 0.7; });
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 8);
  const OwnedPC pc = problem.preconditioner();
  const OwnedVec b = problem.noise(1), in = copyIn(PSEUDODIFF_PRECISION_SINGLE, problem.matrix(), b),
                 out = copyIn(PSEUDODIFF_PRECISION_SINGLE, problem.matrix(), b);
  check(VecSet(out, 0));
  check(PCApply(pc, in, out));
  CHECK(normOf(out) == Approx(normOf(applied(PCApply, pc, b))).epsilon(1e-4));
}

TEST_CASE("An operator on slabs is the one on a DMDA") {
  const std::vector<PetscInt> sizes{9, 7, 10};
  const Problem problem(sizes);
  OwnedMat onSlabs;
  check(MatHelmholtzCreateOnSlabs(PETSC_COMM_WORLD, 3, sizes.data(), onSlabs.out()));
  for (Mat A : {problem.matrix(), static_cast<Mat>(onSlabs)})
    check(MatHelmholtzSetWavenumberSquared(A, problem.noise(1)));
  const OwnedVec u = problem.noise(2), own = copyIn(PSEUDODIFF_PRECISION_DOUBLE, onSlabs, u);
  CHECK(relativeDifference(applied(MatMult, onSlabs, own), applied(MatMult, problem.matrix(), u)) < 1e-15);
}

}  // namespace pseudodiff::testing
