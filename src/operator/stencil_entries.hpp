// The entries of div(buoyancy grad), one row at a time.
#pragma once

#include "operator/coefficients.hpp"
#include "operator/stencil.hpp"

namespace pseudodiff {

inline Index offsetInPlane(const Coefficients& c, const Shape& point) {
  return point[0] + c.axes[0].size * point[1];
}

inline double rootAt(const Coefficients& c, const Shape& point) {
  const ValuesView<double> plane = c.root(point[2]);
  return plane ? plane[offsetInPlane(c, point)] : 1;
}

// Calls emit(column, value) for the row of `point`, whether columns are held or not. Values of one column add
// up.
template <class Emit>
void forEachStencilEntry(const Coefficients& c, const Shape& point, Emit&& emit) {
  const int radius = c.radius();
  for (int index = 0; index < 3; ++index) {
    const OperatorAxis& axis = c.axes[index];
    if (!axis.present) continue;
    // The weight of the value that lies `offset` + 1/2 steps away.
    const auto tap = [&](int offset) {
      return offset >= 0 ? axis.weights[offset] : -axis.weights[-1 - offset];
    };
    std::array<Complex, 4 * maxRadius> byDistance{};
    Shape other = point;
    for (int flux = -radius; flux < radius; ++flux) {
      other[index] = axis.midpointImage(point[index] + flux).index;
      const ValuesView<double> buoyancy = c.buoyancy(index, other[2]);
      const Complex middle =
          tap(flux) * (buoyancy ? buoyancy[offsetInPlane(c, other)] : 1) * axis.midpointFactor[other[index]];
      for (int inner = -radius; inner < radius; ++inner)
        byDistance[2 * radius + flux + inner + 1] += middle * tap(inner);
    }
    const Complex outer = axis.pointFactor[point[index]] / (axis.spacing * axis.spacing);
    for (int distance = 1 - 2 * radius; distance < 2 * radius; ++distance) {
      const Image image = axis.pointImage(point[index] + distance);
      other[index] = image.index;
      emit(other, outer * byDistance[2 * radius + distance] * image.sign);
    }
  }
}

inline OperatorStencil ownStencilOf(const Coefficients& c) {
  return [&c](const Shape& point, const EmitEntry& emit) { forEachStencilEntry(c, point, emit); };
}

}  // namespace pseudodiff
