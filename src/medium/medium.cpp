#include "medium/medium.hpp"

#include <algorithm>

namespace pseudodiff {

double MediumAxis::spacing() const {
  double inverseSquare = 0;
  for (Index j = 1; j <= sizeOf(weights); ++j) inverseSquare += weights[j - 1] * static_cast<double>(j * j);
  return inverseSquare > 0 ? 1 / std::sqrt(inverseSquare) : HUGE_VAL;
}

double MediumAxis::symbol(double angle) const {
  double sum = 0;
  for (Index j = 1; j <= sizeOf(weights); ++j)
    sum += weights[j - 1] * std::pow(2 * std::sin(static_cast<double>(j) * angle / 2), 2);
  return sum;
}

Complex Medium::speedSquared(Index local) const {
  if (rowScaleIsSpeedSquared) return rowScale[local];
  return std::pow(std::sqrt(wavenumberSquared[local]).real(), -2);
}

double Medium::symbolUnit() const {
  double sum = 0;
  for (const MediumAxis& axis : axes) sum += std::pow(axis.spacing(), -2);
  return sum > 0 ? sum : 1;
}

// Half a wavelength saves a third of the iterations on Marmousi II, and more saves little.
Index paddingBehindAbsorbingRows(const MediumAxis& axis, double wavenumberSquared) {
  if (wavenumberSquared <= 0) return 0;
  const double wavelength = 2 * pi / std::sqrt(wavenumberSquared) / axis.spacing();
  return static_cast<Index>(std::ceil(std::min(wavelength, static_cast<double>(axis.count)) / 2));
}

}  // namespace pseudodiff
