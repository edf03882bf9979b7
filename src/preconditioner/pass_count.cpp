#include "preconditioner/pass_count.hpp"

namespace pseudodiff {

namespace {

// All passes together may cost this many transforms of the fine grid, about as much as the rest of an
// iteration.
constexpr double passBudget = 8;
constexpr int leastUsefulPasses = 3, mostPasses = 6;
// With a PML, three passes can take more iterations than one.
constexpr int passesWithPml = 4;
// Under this many shortest wavelengths it is the PML that sets the iterations, and passes do not help there.
constexpr double leastWavelengthsWithPml = 60;
constexpr double largestDensityContrast = 3;

bool endsInPmlOrIsClosed(const MediumAxis& axis) {
  const auto stretched = [&](Index i) { return !axis.stretch.empty() && axis.stretch[i] != 1.0; };
  return (axis.low != End::open || stretched(axis.first)) &&
         (axis.high != End::open || stretched(axis.first + axis.count - 1));
}

// The coarse operator lacks the density, sponges, absorbing rows, and points held inside the domain.
bool coarseOperatorServes(const Medium& medium) {
  const Shape& shape = medium.slabs().shape();
  const auto& [x, y, z] = medium.axes;
  const double decoupled =
      reduced(medium.slabs().comm(), MPI_SUM, static_cast<double>(medium.decoupled.size()));
  const Index onWalls = shape[0] * shape[1] * shape[2] - x.count * y.count * z.count;
  return medium.densityContrast <= largestDensityContrast && decoupled == static_cast<double>(onWalls) &&
         std::all_of(medium.axes.begin(), medium.axes.end(), endsInPmlOrIsClosed);
}

}  // namespace

int passCount(const Medium& medium, const Domain& domain, const Interpolation& interpolation,
              const Settings& settings) {
  if (!complexPetsc || settings.variant == PC_PSEUDODIFF_PAPER || !domain.coarsens()) return 1;
  if (settings.coarsePasses) return *settings.coarsePasses;
  // The user's shifts may be too small for passes.
  if (!settings.shifts.empty() || !coarseOperatorServes(medium)) return 1;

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
  if (openAxes > 0 && (dimension < 3 || wavelengths < leastWavelengthsWithPml)) return 1;
  const Index transforms = sizeOf(interpolation.nodes) + 1 + std::min(openAxes + 1, dimension);
  const double affordable = passBudget / (share * static_cast<double>(transforms));
  if (openAxes > 0) return affordable < passesWithPml ? 1 : passesWithPml;
  return affordable < leastUsefulPasses ? 1 : static_cast<int>(std::min<double>(affordable, mostPasses));
}

}  // namespace pseudodiff
