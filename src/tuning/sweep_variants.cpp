#include "tuning/sweep_variants.hpp"

#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

bool hasHoles(const Medium& medium) { return heldPointsWithin(medium) > 0; }

// The closed axes that are short enough beside the way that waves travel.
std::array<bool, 3> guidesOf(const Medium& medium, const MediumSurvey& survey) {
  const bool scatters = hasHoles(medium) || !survey.uniform || std::isinf(survey.extents.shortestOpen);
  const double leastAspect =
      std::max(scatters ? Tuning::guideAspect : 0, Tuning::guideAspectPerLevel * survey.levelSpan());
  const double fading = survey.leastLoss * survey.largestWavenumber() / 2;
  const double way =
      std::min(survey.extents.longest, fading > 0 ? Tuning::nepersOfGuidedWay / fading : HUGE_VAL);
  std::array<bool, 3> guides{};
  for (int index = 0; index < 3; ++index) {
    const MediumAxis& axis = medium.axes[index];
    guides[index] = !axis.weights.empty() && !axis.isOpen() && leastAspect * axis.length() < way;
  }
  return guides;
}

// From the medium alone.
Choice<bool> sweepsWin(const Medium& medium, const MediumSurvey& survey) {
  const auto onAllAxes = [&](auto test) { return std::all_of(medium.axes.begin(), medium.axes.end(), test); };
  if (survey.uniform && std::isinf(survey.extents.shortestOpen))
    return {false, "in a uniform closed medium one symbol is exact"};
  if (survey.scale.wavenumberSquared(survey.bins.front().level) < 0)
    return {false, "k^2 is negative in much of the domain"};
  if (survey.leastLoss > Tuning::largestSweptLoss) return {false, "waves die out within a wavelength"};
  const double wavelength = 2 * pi / survey.largestWavenumber();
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
      guidesOf(medium, survey) == std::array<bool, 3>{})
    return {false, "the transforms have all six walls of a room, in which k varies little"};
  return {true, joined("waves cross a domain of ", wavelengths, " wavelengths")};
}

// Absorbing rows reflect waves that graze them, which the pivots do not know, but a direct solve does.
Choice<int> firstDamping(const Medium& medium) {
  const auto absorbs = [](const MediumAxis& axis) { return axis.padding > 0; };
  if (!medium.hasFactoredEdges && std::any_of(medium.axes.begin(), medium.axes.end(), absorbs))
    return {1, "absorbing rows reflect such waves"};
  return {0, "that is stable in most media"};
}

bool isFine(const Medium& medium, const MediumSurvey& survey) {
  double step = 0;
  for (const MediumAxis& axis : medium.axes)
    step = axis.weights.empty() ? step : std::max(step, axis.spacing());
  return 2 * pi >= Tuning::finePpw * step * survey.largestWavenumber();
}

using Density = SweepVariant::Density;

Choice<Density> chooseDensity(const Medium& medium, const MediumSurvey& survey) {
  if (!medium.isOwnOperator || medium.hasRealFields || medium.densityContrast == 1)
    return {Density::asItIs, "only our own operator's can be treated"};
  if (medium.densityContrast > strongDensityContrast) return {Density::relaxed, "its jumps are strong"};
  if (!isFine(medium, survey)) return {Density::asItIs, "on a grid so coarse the sweeps hardly overshoot"};
  return {Density::leftOut, "on a grid so fine the sweeps would overshoot at its jumps"};
}

}  // namespace

std::string nameOf(const SweepVariant& variant) {
  constexpr const char* names[] = {"sweeps", "damped sweeps", "strongly damped sweeps"};
  static_assert(std::size(names) == Tuning::sweepDampings.size());
  return joined(variant.isGuided() ? "guided sweeps" : names[variant.damping.value],
                variant.alongOneAxis ? " along one axis" : "",
                variant.density.value == Density::relaxed ? " with Jacobi steps" : "");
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
  if (settings.nodes && *settings.nodes < usualSweepNodes(survey))
    return {false, settings.option("nodes") + " gives too few for them"};
  return sweepsWin(medium, survey);
}

std::vector<SweepVariant> sweepVariantsFor(const Medium& medium, const MediumSurvey& survey,
                                           const Settings& settings) {
  std::vector<SweepVariant> variants;
  if (!chooseSweeping(medium, survey, settings).value && !(settings.leavesMethodOpen() && survey.radiates()))
    return variants;
  SweepVariant variant{firstDamping(medium), chooseDensity(medium, survey), guidesOf(medium, survey)};
  variants.push_back(variant);
  if (variant.density.value == Density::leftOut) {
    variant.density = {Density::relaxed, "the sweeps were slow without it"};
    variants.emplace_back(variant).kind = Rung::Kind::promising;
  }
  // On a fine grid each sweep overshoots beside a hole, and three of them do so too much for any cure.
  if (!medium.axes[0].weights.empty()) {
    variants.emplace_back(variant).alongOneAxis = true;
    const bool overshoots = medium.isVolume() && isFine(medium, survey) && hasHoles(medium);
    variants.back().kind = overshoots ? Rung::Kind::promising : Rung::Kind::variation;
  }
  if (variant.isGuided()) {
    variant.guides = {};
    variants.push_back(variant);
  }
  while (variant.damping.value + 1 < sizeOf(Tuning::sweepDampings)) {
    variant.damping = {variant.damping.value + 1, "the sweeps failed with less"};
    variants.push_back(variant);
  }
  return variants;
}

}  // namespace pseudodiff
