#include "operator/surface.hpp"

#include <algorithm>

#include "operator/stencil_entries.hpp"
#include "pseudodiff/helmholtz.h"

namespace pseudodiff {

namespace {

// The stencil's weights beyond this are under a thousandth of its largest.
constexpr double surfaceReach = 4;
// phi starts as the sine of a wave that meets the surface at this cosine, which halves the worst error of a
// straight line. Unlike the sine, it has no further zero to divide by.
constexpr double typicalCosine = 0.75;

double oddProfile(double distance, double wavenumberSquared) {
  return distance / std::sqrt(1 + std::pow(typicalCosine * distance, 2) * wavenumberSquared / 3);
}

std::pair<double, double> leastAndLargestStep(const std::array<OperatorAxis, 3>& axes) {
  double least = HUGE_VAL, largest = 0;
  for (const OperatorAxis& axis : axes)
    if (axis.present) least = std::min(least, axis.spacing), largest = std::max(largest, axis.spacing);
  return {least, largest};
}

}  // namespace

double heldDistance(const std::array<OperatorAxis, 3>& axes) {
  return PSEUDODIFF_SURFACE_MARGIN * leastAndLargestStep(axes).first;
}

std::vector<SurfaceTerm> surfaceTermsOf(const Coefficients& c) {
  const double held = heldDistance(c.axes), reach = surfaceReach * leastAndLargestStep(c.axes).second;
  const double* distance = c.surfaceDistance.data();
  std::vector<double> halo;
  c.halo().fetch(distance, halo);
  std::vector<SurfaceTerm> terms;
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    if (distance[local] >= reach || rootAt(c, point) == 0) return;
    const double k2 = std::max(std::real(c.wavenumberSquared[local]), 0.0);
    Complex sum = 0;
    forEachStencilEntry(c, point, [&](const Shape& column, Complex value) {
      const double there = c.halo().plane(column[2], distance, halo)[offsetInPlane(c, column)];
      if (there < held) sum += value * oddProfile(std::max(there, -reach), k2);
    });
    if (sum != 0.0)
      terms.push_back(
          {local, toScalar(sum * std::pow(rootAt(c, point), 2) / oddProfile(distance[local], k2))});
  });
  return terms;
}

}  // namespace pseudodiff
