// The operator's diagonal without k^2, quickly and on threads. It leaves out the little that mirrors add.
#pragma once

#include "operator/stencil_entries.hpp"

namespace pseudodiff {

inline Complex stiffnessAlong(const Coefficients& c, int index, const Shape& point) {
  const OperatorAxis& axis = c.axes[index];
  Complex sum = 0;
  Shape midpoint = point;
  for (int flux = -c.radius(); flux < c.radius(); ++flux) {
    midpoint[index] = axis.midpointImage(point[index] + flux).index;
    const ValuesView<double> buoyancy = c.buoyancy(index, midpoint[2]);
    const double tap = axis.weights[flux >= 0 ? flux : -1 - flux];
    sum += tap * tap * (buoyancy ? buoyancy[offsetInPlane(c, midpoint)] : 1) *
           axis.midpointFactor[midpoint[index]];
  }
  return -sum * axis.pointFactor[point[index]] / (axis.spacing * axis.spacing);
}

// Calls visit(local index, value) for the points that are not held.
template <class Visit>
void forEachStiffness(const Coefficients& c, Visit&& visit) {
  forEachPointOnThreads(c.slabs(), [&](Index local, const Shape& point) {
    const double root = rootAt(c, point);
    if (root == 0) return;
    Complex sum = 0;
    for (int axis = 0; axis < 3; ++axis)
      if (c.axes[axis].present) sum += root * root * stiffnessAlong(c, axis, point);
    sum += surfaceTermAt(c.surfaceTerms(), local);
    visit(local, c.hasRowScale ? sum * Complex(c.rowScale[local]) : sum);
  });
}

}  // namespace pseudodiff
