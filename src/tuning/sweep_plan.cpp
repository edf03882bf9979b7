#include "tuning/sweep_plan.hpp"

#include "tuning/constants.hpp"
#include "tuning/knots.hpp"

namespace pseudodiff {

namespace {

double wavenumberAt(const MediumSurvey& survey, double level) {
  return std::sqrt(survey.scale.size(survey.scale.wavenumberSquared(level)));
}

// Held points among the unknowns, such as those of air.
bool hasHoles(const Medium& medium) {
  const Shape& shape = medium.slabs().shape();
  const double held = reduced(medium.slabs().comm(), MPI_SUM, static_cast<double>(medium.decoupled.size()));
  return held > static_cast<double>(shape[0] * shape[1] * shape[2] -
                                    medium.axes[0].count * medium.axes[1].count * medium.axes[2].count);
}

// The closed axes that are short enough beside the way that waves travel.
std::array<bool, 3> guidesOf(const Medium& medium, const MediumSurvey& survey) {
  const bool scatters = hasHoles(medium) || !survey.uniform || std::isinf(survey.extents.shortestOpen);
  const double leastAspect =
      std::max(scatters ? Tuning::guideAspect : 0, Tuning::guideAspectPerLevel * survey.levelSpan());
  const double fading = survey.leastLoss * wavenumberAt(survey, survey.bins.back().level) / 2;
  const double way =
      std::min(survey.extents.longest, fading > 0 ? Tuning::nepersOfGuidedWay / fading : HUGE_VAL);
  std::array<bool, 3> guides{};
  for (int index = 0; index < 3; ++index) {
    const MediumAxis& axis = medium.axes[index];
    guides[index] = !axis.weights.empty() && !axis.isOpen() && leastAspect * axis.length() < way;
  }
  return guides;
}

bool isGuided(const Medium& medium, const MediumSurvey& survey) {
  return guidesOf(medium, survey) != std::array<bool, 3>{};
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
  if (wavelengths < Tuning::leastSweptWavelengths && !survey.extents.hasPml)
    return {false, joined("the domain is only ", wavelengths, " wavelengths long")};
  const auto isFineAndPeriodic = [&](const MediumAxis& axis) {
    return axis.weights.empty() ||
           (axis.low == End::periodic && wavelength > Tuning::ppwForPasses * axis.spacing());
  };
  if (survey.leastLoss > 0 && onAllAxes(isFineAndPeriodic))
    return {false, "on a fine, periodic grid with loss, passes on the coarse grid are as quick"};
  const bool isSmoothRoom = std::isinf(survey.extents.shortestOpen) &&
                            survey.levelSpan() < Tuning::levelSpanOfSmoothRoom &&
                            medium.densityContrast < strongDensityContrast && !hasHoles(medium);
  if (isSmoothRoom && medium.isVolume() && medium.isOwnOperator && !medium.hasRealFields &&
      !isGuided(medium, survey))
    return {false, "the transforms have all six walls of a room, in which k varies little"};
  return {true, joined("waves cross a domain of ", wavelengths, " wavelengths")};
}

double sweepNodeCost(const Medium& medium, const MediumSurvey& survey, bool guided) {
  if (!medium.hasFactoredEdges && !guided) return Tuning::sweepNodeCost;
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

bool isFine(const Medium& medium, const MediumSurvey& survey) {
  double step = 0;
  for (const MediumAxis& axis : medium.axes)
    step = axis.weights.empty() ? step : std::max(step, axis.spacing());
  return 2 * pi >= Tuning::finePpw * step * wavenumberAt(survey, survey.bins.back().level);
}

using Density = SweepVariant::Density;

Choice<Density> chooseDensity(const Medium& medium, const MediumSurvey& survey) {
  if (!medium.isOwnOperator || medium.hasRealFields || medium.densityContrast == 1)
    return {Density::asItIs, "only our own operator's can be treated"};
  if (medium.densityContrast > strongDensityContrast) return {Density::relaxed, "its jumps are strong"};
  if (!isFine(medium, survey)) return {Density::asItIs, "on a grid so coarse the sweeps hardly overshoot"};
  return {Density::leftOut, "on a grid so fine the sweeps would overshoot at its jumps"};
}

void treatDensity(const Choice<Density>& first, Density chosen, SweepPlan& plan, Reasons& reasons) {
  constexpr const char* names[] = {"kept", "left out", "kept, with Jacobi steps"};
  noted(reasons, "density between the axes",
        Choice<const char*>{names[static_cast<int>(chosen)],
                            chosen == first.value ? first.because : "the sweeps failed without it"});
  plan.leavesOutDensity = chosen == Density::leftOut;
  if (chosen == Density::leftOut) plan.relaxation = {Tuning::singleRelaxation};
  if (chosen == Density::relaxed)
    plan.relaxation.assign(Tuning::relaxation.begin(), Tuning::relaxation.end());
}

}  // namespace

std::string SweepVariant::name() const {
  constexpr const char* names[] = {"sweeps", "damped sweeps", "strongly damped sweeps"};
  static_assert(std::size(names) == Tuning::sweepDampings.size());
  return joined(guided ? "guided sweeps" : names[damping], alongOneAxis ? " along one axis" : "",
                density == Density::relaxed ? " with Jacobi steps" : "");
}

Choice<bool> chooseSweeping(const Medium& medium, const MediumSurvey& survey, const Settings& settings) {
  const char* option = settings.nodeSumOption();
  if (settings.method == PC_PSEUDODIFF_METHOD_SWEEPS) {
    const std::string asked = settings.option("method") + " sweeps";
    if (option != nullptr)
      throw Error(PETSC_ERR_ARG_INCOMP,
                  joined(settings.option(option), " is for the node sum, not for ", asked, ". Keep one."));
    require(survey.radiates(), PETSC_ERR_ARG_INCOMP, asked,
            " needs waves, and k^2 is too small for any. Leave it out.");
    return {true, settings.given("method")};
  }
  if (settings.method == PC_PSEUDODIFF_METHOD_NODE_SUM) return {false, settings.given("method")};
  if (option != nullptr) return {false, settings.option(option) + " is for the node sum"};
  if (!survey.radiates()) return {false, "no waves travel"};
  if (settings.nodes && *settings.nodes < sizeOf(sweepWavenumbers(survey, {})))
    return {false, settings.option("nodes") + " gives too few for them"};
  return sweepsWin(medium, survey);
}

std::vector<SweepVariant> sweepVariantsFor(const Medium& medium, const MediumSurvey& survey,
                                           const Settings& settings) {
  std::vector<SweepVariant> variants;
  if (!chooseSweeping(medium, survey, settings).value && !(settings.leavesMethodOpen() && survey.radiates()))
    return variants;
  const bool guided = isGuided(medium, survey);
  SweepVariant variant{firstDamping(medium), guided, chooseDensity(medium, survey).value};
  variants.push_back(variant);
  if (variant.density == Density::leftOut) {
    variant.density = Density::relaxed;
    variants.emplace_back(variant).kind = Rung::Kind::promising;
  }
  // On a fine grid each sweep overshoots beside a hole, and three of them do so too much for any cure.
  if (!medium.axes[0].weights.empty()) {
    variants.emplace_back(variant).alongOneAxis = true;
    const bool overshoots = medium.isVolume() && isFine(medium, survey) && hasHoles(medium);
    variants.back().kind = overshoots ? Rung::Kind::promising : Rung::Kind::variation;
  }
  variant.guided = false;
  for (variant.damping += guided ? 0 : 1; variant.damping < sizeOf(Tuning::sweepDampings); ++variant.damping)
    variants.push_back(variant);
  return variants;
}

SweepPlan chooseSweeps(const Medium& medium, const MediumSurvey& survey, const Settings& settings,
                       const SweepVariant& variant, Reasons& reasons) {
  SweepPlan plan;
  plan.stages = stagesOf(medium);
  if (variant.alongOneAxis) plan.stages = {longestOf(plan.stages, medium)};

  plan.wavenumbers = sweepWavenumbers(survey, settings.nodes, sweepNodeCost(medium, survey, variant.guided));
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

  const Tuning::SweepDamping& damping = Tuning::sweepDampings.at(variant.damping);
  plan.grazingLoss =
      noted(reasons, "loss of grazing waves",
            Choice<double>{damping.grazingLoss, variant.damping > firstDamping(medium)
                                                    ? "the sweeps failed with less"
                                                : variant.damping > 0 ? "absorbing rows reflect such waves"
                                                                      : "that is stable in most media"});
  if (variant.guided) {
    plan.guides = guidesOf(medium, survey);
    plan.guidedLoss = Tuning::guidedLossTimesRadians / (plan.wavenumbers.front() * survey.extents.longest);
    plan.mediumLoss = std::max(survey.leastLoss, 0.0);
    reasons.emplace_back("loss of guided waves: hardly any, because walls or periodic faces keep them in");
  }
  plan.grazingPower = damping.grazingPower;
  plan.layerLoss = Tuning::sweptLayerLoss;
  plan.edgeLoss = damping.edgeLoss;
  plan.sharpJump = Tuning::sharpJump;
  plan.largestGrowth = Tuning::largestGrowth;

  const double wavelength = 2 * pi / plan.wavenumbers.front();
  treatDensity(chooseDensity(medium, survey), variant.density, plan, reasons);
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
