#include "tuning/plan.hpp"

#include <catch2/catch.hpp>

#include "medium/operator_medium.hpp"
#include "support/problem.hpp"

namespace pseudodiff::testing {

TEST_CASE("A plan gives the reason for each choice, and names the option that overrides one") {
  const Problem problem({96, 96});
  problem.setWavenumber([](const Point& p) { return p[1] < 50 ? 0.5 : 0.3; });
  problem.setAllFaces(PSEUDODIFF_BOUNDARY_PML, 10);
  Settings settings;
  settings.prefix = "wave_";
  settings.nodes = 3;
  std::string text;
  for (const std::string& line :
       choosePlan(mediumOf(*HelmholtzShell::find(problem.matrix())), settings).reasons)
    text += line + "\n";
  CHECK_THAT(text, Catch::Contains("nodes along the speed: 3, because -wave_pc_pseudodiff_nodes says so"));
  CHECK_THAT(text, Catch::Contains("passes: 1, because at this size the PML sets the iterations"));
  CHECK_THAT(text, Catch::Contains("double precision: no, because"));
}

}  // namespace pseudodiff::testing
