#include "tuning/pass_count.hpp"

#include "tuning/constants.hpp"
#include "tuning/medium_survey.hpp"

namespace pseudodiff {

namespace {

bool endsInPmlOrIsClosed(const MediumAxis& axis) {
  const auto stretched = [&](Index i) { return !axis.stretch.empty() && axis.stretch[i] != 1.0; };
  return (axis.low != End::open || stretched(axis.first)) &&
         (axis.high != End::open || stretched(axis.first + axis.count - 1));
}

bool coarseOperatorServes(const Medium& medium) {
  return heldPointsWithin(medium) == 0 && medium.densityContrast <= strongDensityContrast &&
         std::all_of(medium.axes.begin(), medium.axes.end(), endsInPmlOrIsClosed);
}

}  // namespace

Choice<int> choosePasses(const Medium& medium, const Domain& domain, const Interpolation& interpolation,
                         const Settings& settings) {
  if (!domain.coarsens()) return {1, "there is no coarse grid"};
  if (settings.variant == PC_PSEUDODIFF_PAPER) return {1, "the paper has no passes"};
  if (medium.hasRealFields) return {1, "their weights are complex, and the fields real"};
  if (settings.coarsePasses) return {*settings.coarsePasses, settings.given("coarse_passes")};
  if (!settings.shifts.empty()) return {1, "the given shifts may be too small for more"};
  if (!coarseOperatorServes(medium))
    return {1, "the coarse operator would lack the density, a sponge, absorbing rows or held points"};

  int dimension = 0, openAxes = 0;
  double share = 1, wavelengths = 0;
  for (int index = 0; index < 3; ++index) {
    const MediumAxis& axis = medium.axes[index];
    if (axis.weights.empty()) continue;
    ++dimension;
    openAxes += axis.isOpen() ? 1 : 0;
    share *= domain.coarse.axes[index].length() / domain.fine.axes[index].length();
    wavelengths = std::max(wavelengths, axis.length() / interpolation.shortestWavelength);
  }
  if (openAxes > 0 && (dimension < 3 || wavelengths < Tuning::leastWavelengthsWithPml))
    return {1, "at this size the PML sets the iterations"};
  const Index transforms = sizeOf(interpolation.nodes) + 1 + std::min(openAxes + 1, dimension);
  const double affordable = Tuning::passBudget / (share * static_cast<double>(transforms));
  const int least = openAxes > 0 ? Tuning::passesWithPml : Tuning::leastUsefulPasses;
  const int most = openAxes > 0 ? Tuning::passesWithPml : Tuning::mostPasses;
  return {affordable < least ? 1 : static_cast<int>(std::min<double>(affordable, most)),
          joined(affordable, " are affordable, and ", least, " to ", most, " are useful")};
}

}  // namespace pseudodiff
