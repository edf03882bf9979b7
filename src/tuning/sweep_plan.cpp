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
  return !settings.shifts.empty()                        ? "shift"
         : settings.coarsePpw                            ? "coarse_ppw"
         : settings.coarsePasses                         ? "coarse_passes"
         : settings.smoothing                            ? "smoothing"
         : settings.transforms == PC_PSEUDODIFF_FFTW_MPI ? "transforms"
                                                         : nullptr;
}

// From the medium alone.
Choice<bool> sweepsWin(const Medium& medium, const MediumSurvey& survey) {
  const auto onAllAxes = [&](auto test) { return std::all_of(medium.axes.begin(), medium.axes.end(), test); };
  if (survey.uniform && std::isinf(survey.extents.shortestOpen))
    return {false, "in a uniform closed medium one symbol is exact"};
  if (survey.scale.wavenumberSquared(survey.bins.front().level) < 0)
    return {false, "k^2 is negative in much of the domain"};
  if (survey.leastLoss > Tuning::largestSweptLoss) return {false, "waves die out within a wavelength"};
  const double wavelength = 2 * pi / wavenumberAt(survey, survey.bins.back().level);
  const double wavelengths = survey.extents.longest / wavelength;
  const auto lacksPml = [](const MediumAxis& axis) {
    return std::all_of(axis.stretch.begin(), axis.stretch.end(),
                       [](Complex stretch) { return stretch == 1.0; });
  };
  if (wavelengths < Tuning::leastSweptWavelengths && onAllAxes(lacksPml))
    return {false, joined("the domain is only ", wavelengths, " wavelengths long")};
  const auto isFineAndPeriodic = [&](const MediumAxis& axis) {
    return axis.weights.empty() ||
           (axis.low == End::periodic && wavelength > Tuning::ppwForPasses * axis.spacing());
  };
  if (survey.leastLoss > 0 && onAllAxes(isFineAndPeriodic))
    return {false, "on a fine, periodic grid with loss, passes on the coarse grid are as quick"};
  return {true, joined("waves cross a domain of ", wavelengths, " wavelengths")};
}

double sweepNodeCost(const Medium& medium, const MediumSurvey& survey) {
  if (!medium.hasFactoredEdges) return Tuning::sweepNodeCost;
  const double wavelengths =
      survey.extents.longest * wavenumberAt(survey, survey.bins.back().level) / (2 * pi);
  return Tuning::sweepNodeCost /
         std::clamp(std::pow(wavelengths / Tuning::wideWavelengths, 2), 1.0, Tuning::mostNodeDiscount);
}

std::vector<double> sweepWavenumbers(const MediumSurvey& survey, std::optional<int> count,
                                     double nodeCost = Tuning::sweepNodeCost) {
  std::vector<double> wavenumbers;
  for (const double level : chooseKnots(survey.bins, count, nodeCost))
    wavenumbers.insert(wavenumbers.begin(), wavenumberAt(survey, level));
  return wavenumbers;
}

// Absorbing rows reflect waves that graze them, which the pivots do not know, but a direct solve does.
int firstDamping(const Medium& medium) {
  return !medium.hasFactoredEdges && std::any_of(medium.axes.begin(), medium.axes.end(),
                                                 [](const auto& axis) { return axis.padding > 0; });
}

// The share of held points in the two end planes of each axis.
std::vector<double> heldAtEnds(const Medium& medium) {
  const Shape& shape = medium.slabs().shape();
  std::vector<double> shares(6);
  for (const DecoupledRow& row : medium.decoupled) {
    const Index line = row.local / shape[0];
    const Shape point{row.local % shape[0], line % shape[1], medium.slabs().firstPlane() + line / shape[1]};
    for (int axis = 0; axis < 3; ++axis)
      for (int side = 0; side < 2; ++side)
        shares[2 * axis + side] += point[axis] == side * (shape[axis] - 1) ? 1 : 0;
  }
  reduceInPlace(medium.slabs().comm(), MPI_SUM, shares);
  for (int i = 0; i < 6; ++i)
    shares[i] /= static_cast<double>(shape[(i / 2 + 1) % 3] * shape[(i / 2 + 2) % 3]);
  return shares;
}

// A sweep that ends at a wall, or in air, has the reflection there exactly. Any other meets in the middle, so
// that its halves can run at once.
std::vector<SweepPlan::Stage> stagesOf(const Medium& medium) {
  const std::vector<double> held = heldAtEnds(medium);
  std::vector<SweepPlan::Stage> stages;
  for (const int index : {2, 1, 0}) {
    const MediumAxis& axis = medium.axes[index];
    const bool low = isWall(axis.low) || held[2 * index] > Tuning::reflectingShare;
    const bool high = isWall(axis.high) || held[2 * index + 1] > Tuning::reflectingShare;
    if (!axis.weights.empty()) stages.push_back({index, low ? 0 : high ? axis.count - 1 : axis.count / 2});
  }
  return stages;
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
  if (settings.nodes && *settings.nodes < sizeOf(sweepWavenumbers(survey, {})))
    return {false, settings.option("nodes") + " gives too few for them"};
  return sweepsWin(medium, survey);
}

SweepPlan chooseSweeps(const Medium& medium, const MediumSurvey& survey, const Settings& settings,
                       int failures, Reasons& reasons) {
  SweepPlan plan;
  plan.stages = stagesOf(medium);

  plan.wavenumbers = sweepWavenumbers(survey, settings.nodes, sweepNodeCost(medium, survey));
  const double range = std::exp(survey.bins.back().level - survey.bins.front().level);
  noted(reasons, "nodes along the speed",
        Choice<Index>{sizeOf(plan.wavenumbers),
                      settings.nodes ? settings.given("nodes") : joined("k spans a factor of ", range)});
  const int mostLayerNodes =
      medium.isVolume() && medium.axes[2].mass.share == 0 ? Tuning::mostLayerNodes3d : Tuning::mostLayerNodes;
  const int layerNodes = noted(reasons, "nodes for each stretch of a PML",
                               settings.layerNodes.value_or(0) > 0
                                   ? Choice<int>{*settings.layerNodes, settings.given("layer_nodes")}
                                   : Choice<int>{std::min<int>(sizeOf(plan.wavenumbers), mostLayerNodes),
                                                 "fewer would cost iterations"});
  plan.layerWavenumbers = sweepWavenumbers(survey, layerNodes);
  plan.leastLayerDepth = Tuning::leastLayerDepth;
  plan.levelStep = medium.isVolume() ? Tuning::layerLevelStep3d : Tuning::layerLevelStep;
  plan.flatShare = Tuning::flatShare;

  const int rung = firstDamping(medium) + failures;
  const Tuning::SweepDamping& damping = Tuning::sweepDampings.at(rung);
  plan.grazingLoss =
      noted(reasons, "loss of grazing waves",
            Choice<double>{damping.grazingLoss, failures > 0 ? "the sweeps grew with less"
                                                : rung > 0   ? "absorbing rows reflect such waves"
                                                             : "that is stable in most media"});
  plan.grazingPower = damping.grazingPower;
  plan.layerLoss = Tuning::sweptLayerLoss;
  plan.edgeLoss = damping.edgeLoss;
  plan.sharpJump = Tuning::sharpJump;
  plan.largestGrowth = Tuning::largestGrowth;

  const double wavelength = 2 * pi / plan.wavenumbers.front();
  plan.highWavenumber = Tuning::highWavenumber * plan.wavenumbers.front();
  plan.angleAcrossHighModes = Tuning::angleAcrossHighModes * pi;
  plan.reach = Tuning::pivotReach * wavelength;
  plan.reachInLayers = Tuning::pivotReachInLayers * wavelength;
  return plan;
}

}  // namespace pseudodiff
