#include "support/threads.hpp"

#include <catch2/catch.hpp>

#include "support/problem.hpp"

namespace pseudodiff::testing {

// With two threads each takes one end of a sweep, and with four they share the planes.
TEST_CASE("Any number of threads gives the very same products, applies and sums") {
  const auto sizes = GENERATE(std::vector<PetscInt>{170, 150, 10}, std::vector<PetscInt>{320, 256});
  const auto method = GENERATE(PC_PSEUDODIFF_METHOD_SWEEPS, PC_PSEUDODIFF_METHOD_NODE_SUM);
  CAPTURE(sizes, method);
  // On several ranks this is slow, and tests/app/test_resources.py has that case.
  int ranks = 0;
  MPI_Comm_size(PETSC_COMM_WORLD, &ranks);
  if (ranks > 1) return;
  const auto probe = [&](PetscInt count) {
    const ThreadsInForce threads(count);
    const Problem problem(sizes);
    problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 4);
    problem.setWavenumber([](const Point& p) { return 0.9 + 0.2 * std::sin(p[0] / 30 + p[1] / 20); });
    const OwnedPC pc = problem.preconditioner();
    check(PCPseudodiffSetMethod(pc, method));
    const OwnedVec u = problem.noise(1);
    return bilinear(applied(MatMult, problem.matrix(), applied(PCApply, pc, u)),
                    applied(PCApplyTranspose, pc, u));
  };
  const Complex alone = probe(1);
  CHECK(probe(2) == alone);
  if (sizes.size() == 3) CHECK(probe(4) == alone);
}

TEST_CASE("Each task runs once, and what one throws reaches the caller") {
  const ThreadsInForce threads(3);
  std::vector<int> runs(1000);
  forEachTask(sizeOf(runs), 1 << 22, [&](Index i) { runs[i] += usableThreads(); });
  CHECK(runs == std::vector<int>(1000, 1));
  CHECK_THROWS_WITH(forEachTask(100, 1 << 22, [](Index i) { require(i != 57, PETSC_ERR_USER, "task ", i); }),
                    "task 57");
}

}  // namespace pseudodiff::testing
