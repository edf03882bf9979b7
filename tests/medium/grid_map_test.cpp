#include "medium/grid_map.hpp"

#include <catch2/catch.hpp>

#include "operator/shell.hpp"
#include "support/problem.hpp"

namespace pseudodiff::testing {

TEST_CASE("A grid map's product on slabs is the host's matrix") {
  const Problem problem({14, 11}, GENERATE(Split::slabs, Split::firstAxis));
  const bool transposed = GENERATE(false, true);
  problem.setWavenumber([](const Point& p) { return 0.5 + 0.01 * p[0] * p[1]; });
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 3);
  GridMap map(problem.matrix(), HelmholtzShell::find(problem.matrix())->map());
  const OwnedVec in = problem.noise(1), out = problem.noise(2);
  map.apply(map.product(), in, out, transposed);
  CHECK(relativeDifference(out, applied(transposed ? MatMultTranspose : MatMult, problem.matrix(), in)) <
        1e-14);
}

}  // namespace pseudodiff::testing
