#include "tuning/sweep_plan.hpp"

#include "tuning/constants.hpp"
#include "tuning/knots.hpp"

namespace pseudodiff {

namespace {

double wavenumberAt(const MediumSurvey& survey, double level) {
  return std::sqrt(survey.scale.size(survey.scale.wavenumberSquared(level)));
}

// The option, if any, that only the node sum has.
const char* nodeSumOption(const Settings& settings) {
  return !settings.shifts.empty() ? "shift"
         : settings.coarsePpw     ? "coarse_ppw"
         : settings.coarsePasses  ? "coarse_passes"
         : settings.smoothing     ? "smoothing"
                                  : nullptr;
}

// From the medium alone.
Choice<bool> sweepsWin(const Medium& medium, const MediumSurvey& survey) {
  if (medium.hasRealFields) return {false, "a real matrix traps its waves"};
  if (std::isinf(survey.extents.shortestOpen)) return {false, "no wave leaves the domain"};
  if (survey.scale.wavenumberSquared(survey.bins.front().level) < 0)
    return {false, "k^2 is negative in much of the domain"};
  if (medium.densityContrast > Tuning::largestSweptDensityContrast)
    return {false, joined("sweeps ignore the density, whose contrast is ", medium.densityContrast)};
  const double wavenumber = wavenumberAt(survey, survey.bins.back().level);
  const double wavelengths = survey.extents.longest * wavenumber / (2 * pi);
  if (wavelengths < Tuning::leastSweptWavelengths)
    return {false, joined("the domain is only ", wavelengths, " wavelengths long")};
  if (survey.leastLoss > Tuning::largestSweptLoss) return {false, "waves die out within a few wavelengths"};
  return {true, joined("waves cross a domain of ", wavelengths, " wavelengths")};
}

std::vector<double> sweepWavenumbers(const MediumSurvey& survey, std::optional<int> count, double nodeCost) {
  std::vector<double> wavenumbers;
  for (const double level : chooseKnots(survey.bins, count, nodeCost))
    wavenumbers.insert(wavenumbers.begin(), wavenumberAt(survey, level));
  return wavenumbers;
}

// Absorbing rows reflect waves that graze them, which the pivots do not know.
int firstDamping(const Medium& medium) {
  return std::any_of(medium.axes.begin(), medium.axes.end(),
                     [](const auto& axis) { return axis.padding > 0; });
}

// A sweep that ends at a wall has that wall's reflection exactly.
Index meetingPlaneOf(const MediumAxis& axis) {
  if (isWall(axis.low)) return 0;
  return isWall(axis.high) ? axis.count - 1 : axis.count / 2;
}

}  // namespace

Choice<bool> chooseSweeping(const Medium& medium, const MediumSurvey& survey, const Settings& settings,
                            int failures) {
  const char* option = nodeSumOption(settings);
  const bool givenUp = firstDamping(medium) + failures >= sizeOf(Tuning::sweepDampings);
  if (settings.method == PC_PSEUDODIFF_METHOD_SWEEPS) {
    const std::string asked = settings.option("method") + " sweeps";
    if (option != nullptr)
      throw Error(PETSC_ERR_ARG_INCOMP,
                  joined(settings.option(option), " is for the node sum, not for ", asked, ". Keep one."));
    require(survey.waves, PETSC_ERR_ARG_INCOMP, asked,
            " needs waves, and k^2 is too small for any. Leave it out.");
    require(!givenUp, PETSC_ERR_ARG_INCOMP, asked,
            " is unstable in this medium however damped. Leave it out.");
    return {true, settings.given("method")};
  }
  if (settings.method == PC_PSEUDODIFF_METHOD_NODE_SUM) return {false, settings.given("method")};
  if (option != nullptr) return {false, settings.option(option) + " is for the node sum"};
  if (!survey.waves) return {false, "no waves travel"};
  if (givenUp) return {false, "they grew at every damping"};
  return sweepsWin(medium, survey);
}

SweepPlan chooseSweeps(const Medium& medium, const MediumSurvey& survey, const Settings& settings,
                       int failures, Reasons& reasons) {
  SweepPlan plan;
  for (const int axis : {2, 1, 0})
    if (!medium.axes[axis].weights.empty()) plan.stages.push_back({axis, meetingPlaneOf(medium.axes[axis])});

  const double nodeCost = plan.stages.size() == 3 ? Tuning::sweepNodeCost3d : Tuning::sweepNodeCost;
  plan.wavenumbers = sweepWavenumbers(survey, settings.nodes, nodeCost);
  const double range = std::exp(survey.bins.back().level - survey.bins.front().level);
  noted(reasons, "nodes along the speed",
        Choice<Index>{sizeOf(plan.wavenumbers),
                      settings.nodes ? settings.given("nodes") : joined("k spans a factor of ", range)});
  const int layerNodes =
      noted(reasons, "nodes for each stretch of a PML",
            settings.layerNodes ? Choice<int>{*settings.layerNodes, settings.given("layer_nodes")}
                                : Choice<int>{1, "the stretch hides the speed"});
  if (layerNodes > 0) plan.layerWavenumbers = sweepWavenumbers(survey, layerNodes, nodeCost);
  plan.leastLayerDepth = layerNodes > 0 ? Tuning::leastLayerDepth : HUGE_VAL;
  plan.levelStep = Tuning::layerLevelStep;
  plan.flatShare = Tuning::flatShare;

  const int rung = firstDamping(medium) + failures;
  const Tuning::SweepDamping& damping = Tuning::sweepDampings.at(rung);
  plan.grazingLoss =
      noted(reasons, "loss of grazing waves",
            Choice<double>{damping.grazingLoss, failures > 0 ? "the sweeps grew with less"
                                                : rung > 0   ? "absorbing rows reflect such waves"
                                                             : "that is stable in most media"});
  plan.grazingPower = damping.grazingPower;
  plan.edgeLoss = damping.edgeLoss;
  plan.largestGrowth = Tuning::largestGrowth;

  const double wavelength = 2 * pi / plan.wavenumbers.front();
  plan.reach = Tuning::pivotReach * wavelength;
  plan.reachInLayers = Tuning::pivotReachInLayers * wavelength;
  return plan;
}

}  // namespace pseudodiff
