#include "tuning/sweep_plan.hpp"

#include "tuning/constants.hpp"
#include "tuning/knots.hpp"

namespace pseudodiff {

namespace {

double sweepNodeCost(const Medium& medium, const MediumSurvey& survey, bool guided) {
  if (!medium.hasFactoredEdges && !guided) return Tuning::sweepNodeCost;
  const double wavelengths = survey.extents.longest * survey.largestWavenumber() / (2 * pi);
  return Tuning::sweepNodeCost /
         std::clamp(std::pow(wavelengths / Tuning::wideWavelengths, 2), 1.0, Tuning::mostNodeDiscount);
}

std::vector<double> sweepWavenumbers(const MediumSurvey& survey, std::optional<int> count,
                                     double nodeCost = Tuning::sweepNodeCost) {
  std::vector<double> wavenumbers;
  for (const double level : chooseKnots(survey.bins, count, nodeCost))
    wavenumbers.insert(wavenumbers.begin(), survey.wavenumberAt(level));
  return wavenumbers;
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

// By the length outside the absorbing layers.
SweepPlan::Stage longestOf(const std::vector<SweepPlan::Stage>& stages, const Medium& medium) {
  const auto lengthOf = [&](const SweepPlan::Stage& stage) {
    const MediumAxis& axis = medium.axes[stage.axis];
    Index points = 0;
    for (Index i = axis.first; i < axis.first + axis.count; ++i) points += axis.isInLayer(i) ? 0 : 1;
    return static_cast<double>(points) * axis.spacing();
  };
  return *std::max_element(stages.begin(), stages.end(),
                           [&](const auto& a, const auto& b) { return lengthOf(a) < lengthOf(b); });
}

void treatDensity(const Choice<SweepVariant::Density>& density, SweepPlan& plan, Reasons& reasons) {
  constexpr const char* names[] = {"kept", "left out", "kept, with Jacobi steps"};
  noted(reasons, "density between the axes",
        Choice<const char*>{names[static_cast<int>(density.value)], density.because});
  plan.leavesOutDensity = density.value == SweepVariant::Density::leftOut;
  if (plan.leavesOutDensity) plan.relaxation = {Tuning::singleRelaxation};
  if (density.value == SweepVariant::Density::relaxed)
    plan.relaxation.assign(Tuning::relaxation.begin(), Tuning::relaxation.end());
}

}  // namespace

Index usualSweepNodes(const MediumSurvey& survey) { return sizeOf(sweepWavenumbers(survey, {})); }

SweepPlan chooseSweeps(const Medium& medium, const MediumSurvey& survey, const Settings& settings,
                       const SweepVariant& variant, Reasons& reasons) {
  SweepPlan plan;
  plan.stages = stagesOf(medium);
  if (variant.alongOneAxis) plan.stages = {longestOf(plan.stages, medium)};

  plan.wavenumbers =
      sweepWavenumbers(survey, settings.nodes, sweepNodeCost(medium, survey, variant.isGuided()));
  const double range = std::exp(survey.levelSpan());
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

  const Tuning::SweepDamping& damping = Tuning::sweepDampings.at(variant.damping.value);
  plan.grazingLoss =
      noted(reasons, "loss of grazing waves", Choice<double>{damping.grazingLoss, variant.damping.because});
  if (variant.isGuided()) {
    plan.guides = variant.guides;
    plan.guidedLoss = Tuning::guidedLossTimesRadians / (plan.wavenumbers.front() * survey.extents.longest);
    plan.mediumLoss = std::max(survey.leastLoss, 0.0);
    reasons.emplace_back("loss of guided waves: hardly any, because walls or periodic faces keep them in");
  }
  plan.grazingPower = damping.grazingPower;
  plan.layerLoss = Tuning::sweptLayerLoss;
  plan.edgeLoss = damping.edgeLoss;
  plan.sharpJump = Tuning::sharpJump;
  plan.largestGrowth = Tuning::largestGrowth;
  treatDensity(variant.density, plan, reasons);

  const double wavelength = 2 * pi / plan.wavenumbers.front();
  double leastStep = HUGE_VAL;
  for (const MediumAxis& axis : medium.axes) leastStep = std::min(leastStep, axis.spacing());
  if (!variant.alongOneAxis)
    plan.highWavenumber =
        Tuning::highWavenumber * std::max(plan.wavenumbers.front(), Tuning::leastHighAngle / leastStep);
  plan.angleAcrossHighModes = Tuning::angleAcrossHighModes * pi;
  plan.reach = Tuning::pivotReach * wavelength;
  plan.reachInLayers = Tuning::pivotReachInLayers * wavelength;
  return plan;
}

}  // namespace pseudodiff
