#include "tuning/plan.hpp"

#include "tuning/constants.hpp"
#include "tuning/pass_count.hpp"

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
  return {false, "single precision halves the memory traffic"};
}

NodeSumPlan chooseNodeSum(const Medium& medium, const Settings& settings, Reasons& reasons) {
  NodeSumPlan plan;
  if (settings.variant == PC_PSEUDODIFF_PAPER) {
    plan.interpolation = paperInterpolation(medium, settings);
    plan.continuousSymbol = plan.paperForm = true;
    plan.weightsFirst = false;
    reasons.emplace_back("nodes: as published, because " + settings.given("variant"));
  } else {
    plan.interpolation = tunedInterpolation(medium, settings, reasons);
  }
  const double ppw =
      noted(reasons, "coarse points per wavelength", chooseCoarsePpw(plan.interpolation, settings));
  plan.domain = domainOf(medium, ppw > 0 ? plan.interpolation.shortestWavelength / ppw : 0);
  if (ppw > 0 && !plan.domain.coarsens())
    reasons.emplace_back("coarse grid: none, because it would save little");
  plan.passes = noted(reasons, "passes", choosePasses(medium, plan.domain, plan.interpolation, settings));
  plan.smoothing = noted(reasons, "smoothing", chooseSmoothing(plan, settings));
  return plan;
}

Choice<bool> chooseMeasuring(double points) {
  if (points >= Tuning::pointsWorthMeasuring) return {true, "that pays on a grid so large"};
  return {false, "on a grid so small it would take longer than it saves"};
}

}  // namespace

Plan choosePlan(const Medium& medium, const Settings& settings) {
  Plan plan;
  plan.variant = settings.variant;
  const NodeSumPlan& nodeSum = plan.nodeSum.emplace(chooseNodeSum(medium, settings, plan.reasons));
  plan.doublePrecision = noted(plan.reasons, "double precision",
                               chooseDoublePrecision(medium, nodeSum.interpolation.needsDouble, settings));
  const TransformLayout& fine = nodeSum.domain.fine;
  const auto points = static_cast<double>(fine.planeSize() * fine.axes[2].size);
  plan.planning = {noted(plan.reasons, "measured FFTW plans", chooseMeasuring(points)),
                   settings.wisdomFolder};
  return plan;
}

}  // namespace pseudodiff
