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
  const Medium medium = mediumOf(*HelmholtzShell::find(problem.matrix()));
  std::string text;
  for (const auto method : {PC_PSEUDODIFF_METHOD_AUTO, PC_PSEUDODIFF_METHOD_NODE_SUM}) {
    settings.method = method;
    for (const std::string& line : choosePlan(medium, settings).reasons) text += line + "\n";
  }
  CHECK_THAT(text, Catch::Contains("sweeps: yes, because waves cross a domain of 7.6"));
  CHECK_THAT(text, Catch::Contains("nodes along the speed: 3, because -wave_pc_pseudodiff_nodes says so"));
  CHECK_THAT(text, Catch::Contains("passes: 1, because at this size the PML sets the iterations"));
  CHECK_THAT(text, Catch::Contains("double precision: no, because"));
}

}  // namespace pseudodiff::testing
