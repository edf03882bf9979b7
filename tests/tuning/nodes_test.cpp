#include <catch2/catch.hpp>

#include "support/problem.hpp"
#include "tuning/knots.hpp"

namespace pseudodiff::testing {

namespace {

// The node sum's iterations with automatic nodes, over those with one symbol.
double iterationsAgainstOneSymbol(const Field& wavenumber) {
  const Problem problem({96, 96});
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 10);
  problem.setWavenumber(wavenumber);
  const OwnedVec b = problem.vector([](const Point& p) { return p[0] == 40 && p[1] == 30 ? 1 : 0; });
  const std::string nodeSum = "-pc_pseudodiff_method node_sum";
  const Problem::Solution solution = problem.solve(b, nodeSum);
  CHECK(problem.relativeResidual(b, solution.x) < 1.01e-8);
  return 1.0 * solution.iterations /
         problem.solve(b, nodeSum + " -pc_pseudodiff_nodes 1 -ksp_max_it 500").iterations;
}

}  // namespace

TEST_CASE("Knots sit on a few materials, and spread evenly over a smooth medium") {
  const std::vector<LevelBin> materials{{0.05, 1.0}, {0.001, 1.1}, {0.1, 1.2}, {0.001, 1.4}, {0.848, 1.6}};
  CHECK(chooseKnots(materials, std::nullopt, 0.25) == std::vector{1.0, 1.2, 1.6});

  std::vector<LevelBin> smooth(100);
  for (int bin = 0; bin < 100; ++bin) smooth[bin] = {0.01, 0.01 * bin};
  const std::vector<double> knots = chooseKnots(smooth, 6, 0.25);
  REQUIRE(knots.size() == 6);
  for (int m = 1; m < 6; ++m)
    CHECK(knots[m] - knots[m - 1] == Approx((knots[5] - knots[0]) / 5).margin(0.011));
  CHECK(chooseKnots(smooth, std::nullopt, 0.05).size() > chooseKnots(smooth, std::nullopt, 0.5).size());
}

TEST_CASE("A few stray samples take no nodes") {
  const Problem problem({96, 96});
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 10);
  problem.setWavenumber([](const Point& p) { return p[0] == 50 && p[1] == 50 ? 3 : 1; });
  const OwnedPC pc = problem.preconditioner();
  PetscInt nodes = 0;
  check(PCSetUp(pc));
  check(PCPseudodiffGetNodes(pc, &nodes));
  CHECK(nodes == 1);
}

TEST_CASE("Nodes along the loss pay where one speed has a hundredfold range of loss") {
  const Field wavenumber = [](const Point& p) {
    return std::sqrt(
        Complex(1, 0.1 * std::pow(10, std::tanh(4 * std::sin(0.07 * p[0]) * std::sin(0.09 * p[1])))));
  };
  CHECK(iterationsAgainstOneSymbol(wavenumber) < 0.7);
}

TEST_CASE("The automatic nodes beat one symbol, also with a filter's negative k^2 beside the interface") {
  const Field wavenumber = [](const Point& p) { return p[1] < 50 ? 1 : p[1] == 50 ? Complex(0, 0.2) : 0.35; };
  CHECK(iterationsAgainstOneSymbol(wavenumber) < 0.5);
}

}  // namespace pseudodiff::testing
