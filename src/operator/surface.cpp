#include "operator/surface.hpp"

#include <algorithm>

#include "operator/stencil_entries.hpp"
#include "pseudodiff/helmholtz.h"

namespace pseudodiff {

namespace {

// The stencil's weights beyond this are under a thousandth of its largest.
constexpr double surfaceReach = 4;
// phi starts as the sine of the shortest wave if it meets the surface at this cosine, which halves the worst
// error of a straight line. Unlike the sine, it has no further zero to divide by.
constexpr double typicalCosine = 0.55;

double oddProfile(double distance, double wavenumber) {
  return distance / std::sqrt(1 + std::pow(typicalCosine * distance * wavenumber, 2) / 3);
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

SurfaceProfile surfaceProfileOf(const Coefficients& c) {
  const double held = heldDistance(c.axes), reach = surfaceReach * leastAndLargestStep(c.axes).second;
  SurfaceProfile profile{std::vector<double>(c.surfaceDistance.size()),
                         std::vector<double>(c.surfaceDistance.size())};
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    const double distance = c.surfaceDistance[local];
    if (distance < held)
      profile.inAir[local] = oddProfile(std::max(distance, -reach), c.largestWavenumber);
    else if (distance < reach && rootAt(c, point) != 0)
      profile.inverseBelow[local] = 1 / oddProfile(distance, c.largestWavenumber);
  });
  return profile;
}

PetscScalar surfaceTermAt(const std::vector<SurfaceTerm>& terms, Index local) {
  const auto term = std::partition_point(terms.begin(), terms.end(),
                                         [local](const SurfaceTerm& other) { return other.local < local; });
  return term != terms.end() && term->local == local ? term->value : 0;
}

std::vector<SurfaceTerm> surfaceTermsOf(const Coefficients& c, const OperatorStencil& stencil) {
  if (!c.hasSurface) return {};
  const SurfaceProfile profile = surfaceProfileOf(c);
  std::vector<double> halo;
  c.halo().fetch(profile.inAir.data(), halo);
  std::vector<SurfaceTerm> terms;
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    if (profile.inverseBelow[local] == 0) return;
    Complex sum = 0;
    stencil(point, [&](const Shape& column, Complex value) {
      sum += value * c.halo().plane(column[2], profile.inAir.data(), halo)[offsetInPlane(c, column)];
    });
    if (sum != 0.0)
      terms.push_back({local, toScalar(sum * std::pow(rootAt(c, point), 2) * profile.inverseBelow[local])});
  });
  return terms;
}

}  // namespace pseudodiff
