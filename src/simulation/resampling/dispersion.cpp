#include "simulation/resampling/dispersion.hpp"

#include <algorithm>
#include <cmath>

namespace helmholtz {

namespace {

constexpr int dispersionSteps = 512, dispersionDirections = 32;

// The operator's k over the true one, as a mean over directions.
double meanWavenumberRatio(const SourceGrid& grid, double wavenumber) {
  double differenced = 0, exact = 0;
  for (int i = 0; i < dispersionDirections; ++i) {
    // One component of an evenly spread unit vector. On a sphere, that is itself spread evenly.
    const double fraction = (i + 0.5) / dispersionDirections;
    const double component = grid.dimensions == 1   ? 1
                             : grid.dimensions == 2 ? std::cos(fraction * pseudodiff::pi / 2)
                                                    : fraction;
    for (int axis = 0; axis < grid.dimensions; ++axis) {
      const double spacing = grid.axes[axis].spacing;
      differenced += std::pow(2 * std::sin(wavenumber * component * spacing / 2) / spacing, 2);
      exact += std::pow(wavenumber * component, 2);
    }
  }
  return std::sqrt(differenced / exact);
}

}  // namespace

DispersionCorrection::DispersionCorrection(const SourceGrid& grid)
    : largest_(grid.largestWavenumber), factors_(dispersionSteps + 1, 1) {
  for (int i = 1; i <= dispersionSteps; ++i)
    factors_[i] = meanWavenumberRatio(grid, largest_ * i / dispersionSteps);
}

Complex DispersionCorrection::operator()(Complex wavenumber) const {
  if (factors_.empty()) return wavenumber;
  const double at = std::min(wavenumber.real() / largest_, 1.0) * dispersionSteps;
  const int below = std::min(static_cast<int>(at), dispersionSteps - 1);
  return wavenumber * (factors_[below] + (at - below) * (factors_[below + 1] - factors_[below]));
}

}  // namespace helmholtz
