#include "tuning/plan.hpp"

#include "tuning/constants.hpp"
#include "tuning/pass_count.hpp"
#include "tuning/sweep_variants.hpp"

namespace pseudodiff {

namespace {

Choice<double> chooseCoarsePpw(const Interpolation& interpolation, const Settings& settings) {
  if (interpolation.nodes.size() == 1) return {0, "one symbol needs no coarse grid"};
  if (settings.coarsePpw) return {*settings.coarsePpw, settings.given("coarse_ppw")};
  if (settings.variant == PC_PSEUDODIFF_PAPER) return {0, "the paper has no coarse grid"};
  return {Tuning::coarsePpw, "that holds all waves that travel"};
}

Choice<double> chooseSmoothing(const NodeSumPlan& plan, const Settings& settings) {
  if (plan.interpolation.nodes.size() == 1) return {0, "one symbol has no weights"};
  if (settings.smoothing) return {*settings.smoothing, settings.given("smoothing")};
  if (settings.variant == PC_PSEUDODIFF_PAPER) return {0, "the paper's weights are sharp"};
  if (plan.passes > 1) return {0, "passes do better with sharp weights"};
  return {Tuning::smoothing, "sharp weights would scatter waves"};
}

// `methodNeedsDouble` is whether rounding in single precision would limit the solver.
Choice<bool> chooseDoublePrecision(const Medium& medium, bool methodNeedsDouble, const Settings& settings) {
  if (settings.precision != PC_PSEUDODIFF_AUTO)
    return {settings.precision == PC_PSEUDODIFF_DOUBLE, settings.given("precision")};
  if (!medium.isOwnOperator)
    return {true, "in single precision a host's GMRES could report too small a residual"};
  if (methodNeedsDouble)
    return {true, "the symbol is exact, the paper's, or spans too wide a range for single"};
  if (medium.densityContrast > Tuning::trappingDensityContrast && !medium.isVolume())
    return {true, "such a contrast in density traps waves, which rounding would hide from the solver"};
  return {false, "single precision halves the memory traffic"};
}

NodeSumPlan chooseNodeSum(const Medium& medium, Interpolation interpolation, const Settings& settings,
                          Reasons& reasons) {
  NodeSumPlan plan;
  plan.interpolation = std::move(interpolation);
  plan.continuousSymbol = plan.paperForm = settings.variant == PC_PSEUDODIFF_PAPER;
  plan.weightsFirst = !plan.paperForm;
  const double ppw =
      noted(reasons, "coarse points per wavelength", chooseCoarsePpw(plan.interpolation, settings));
  plan.domain = domainOf(medium, ppw > 0 ? plan.interpolation.shortestWavelength / ppw : 0);
  if (ppw > 0 && !plan.domain.coarsens())
    reasons.emplace_back("coarse grid: none, because it would save little");
  plan.passes = noted(reasons, "passes", choosePasses(medium, plan.domain, plan.interpolation, settings));
  plan.smoothing = noted(reasons, "smoothing", chooseSmoothing(plan, settings));
  return plan;
}

constexpr const char* nodeSumName = "the node sum";

void chooseTuned(const Medium& medium, const Settings& settings, Index rung, Plan& plan) {
  MediumSurvey survey(medium);
  plan.hasWaves = survey.radiates();
  const Choice<bool> sweepsFirst = chooseSweeping(medium, survey, settings);
  const std::vector<SweepVariant> variants = sweepVariantsFor(medium, survey, settings);
  for (const SweepVariant& variant : variants) plan.rungs.push_back({nameOf(variant), variant.kind});
  if (settings.method != PC_PSEUDODIFF_METHOD_SWEEPS)
    plan.rungs.insert(sweepsFirst.value ? plan.rungs.end() : plan.rungs.begin(), {nodeSumName});

  const bool sweeps = plan.rungs.at(rung).name != nodeSumName;
  noted(plan.reasons, "sweeps",
        sweeps == sweepsFirst.value ? sweepsFirst : Choice<bool>{sweeps, "the first choice failed"});
  if (sweeps)
    plan.sweeps =
        chooseSweeps(medium, survey, settings, variants[rung - (sweepsFirst.value ? 0 : 1)], plan.reasons);
  else
    plan.nodeSum =
        chooseNodeSum(medium, tunedInterpolation(medium, std::move(survey), settings, plan.reasons), settings,
                      plan.reasons);
}

Choice<bool> chooseMeasuring(double points) {
  if (points >= Tuning::pointsWorthMeasuring) return {true, "that pays on a grid so large"};
  return {false, "on a grid so small it would take longer than it saves"};
}

}  // namespace

Plan choosePlan(const Medium& medium, const Settings& settings, Index rung) {
  Plan plan;
  plan.variant = settings.variant;
  Reasons& reasons = plan.reasons;
  if (settings.variant == PC_PSEUDODIFF_PAPER) {
    require(settings.method != PC_PSEUDODIFF_METHOD_SWEEPS, PETSC_ERR_ARG_INCOMP, settings.option("variant"),
            " paper is a node sum, and has no sweeps. Leave out ", settings.option("method"), ".");
    reasons.emplace_back("nodes: as published, because " + settings.given("variant"));
    plan.nodeSum = chooseNodeSum(medium, paperInterpolation(medium, settings), settings, reasons);
    plan.rungs = {{nodeSumName}};
  } else {
    chooseTuned(medium, settings, rung, plan);
  }
  const bool needsDouble = plan.nodeSum && plan.nodeSum->interpolation.needsDouble;
  plan.doublePrecision =
      noted(reasons, "double precision", chooseDoublePrecision(medium, needsDouble, settings));
  const auto points = static_cast<double>(medium.slabs().planeSize() * medium.slabs().shape()[2]);
  plan.planning = {noted(plan.reasons, "measured FFTW plans", chooseMeasuring(points)), settings.wisdomFolder,
                   settings.transforms == PC_PSEUDODIFF_FFTW_MPI};
  return plan;
}

}  // namespace pseudodiff
