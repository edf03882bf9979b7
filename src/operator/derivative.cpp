#include "operator/derivative.hpp"

#include "operator/stencil_entries.hpp"

namespace pseudodiff {

namespace {

enum class Place { points, midpoints };

// The staggered difference of values at one kind of place, which lies at the other.
SlabValues differenced(const Coefficients& c, int index, const SlabValues& values, Place from) {
  const OperatorAxis& axis = c.axes[index];
  const int radius = c.radius();
  std::vector<Image> images;
  for (Index i = -radius; i <= axis.size + radius; ++i)
    images.push_back(from == Place::points ? axis.pointImage(i) : axis.midpointImage(i));
  SlabValues halo, result(values.size());
  if (index == 2) c.halo().fetch(values.data(), halo);
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    if (from == Place::points && !axis.wraps() && point[index] == axis.size - 1) return;
    const auto at = [&](Index i) {
      Shape other = point;
      other[index] = images[i + radius].index;
      return images[i + radius].sign * c.halo().plane(other[2], values.data(), halo)[offsetInPlane(c, other)];
    };
    const Index above = point[index] + (from == Place::points ? 1 : 0);
    for (int tap = 0; tap < radius; ++tap)
      result[local] += axis.weights[tap] / axis.spacing * (at(above + tap) - at(above - 1 - tap));
  });
  return result;
}

void addStencilTerm(const Coefficients& c, int axis, const SlabValues& change, const SlabValues& p,
                    SlabValues& out) {
  SlabValues flux = differenced(c, axis, p, Place::points);
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    flux[local] *= change[local] * toScalar(c.axes[axis].midpointFactor[point[axis]]);
  });
  const SlabValues term = differenced(c, axis, flux, Place::midpoints);
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    out[local] += term[local] * toScalar(c.axes[axis].pointFactor[point[axis]]);
  });
}

// Summation by parts, under the axis's measure.
SlabValues stencilSensitivity(const Coefficients& c, int axis, const SlabValues& p, SlabValues weights) {
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    weights[local] /= toScalar(c.axes[axis].measure(point[axis]));
  });
  const SlabValues slope = differenced(c, axis, p, Place::points);
  SlabValues sensitivity = differenced(c, axis, weights, Place::points);
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    sensitivity[local] *= -slope[local] * toScalar(c.axes[axis].midpointFactor[point[axis]]);
  });
  return sensitivity;
}

}  // namespace

SlabValues measureOf(const Coefficients& c) {
  SlabValues measure(c.slabs().localSize());
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    measure[local] =
        toScalar(c.axes[0].measure(point[0]) * c.axes[1].measure(point[1]) * c.axes[2].measure(point[2]));
  });
  return measure;
}

void applySponge(const Coefficients& c, SlabValues& values) {
  if (!c.hasSponge()) return;
  c.slabs().forEachPoint([&](Index local, const Shape& point) {
    const double loss = c.axes[0].sponge[point[0]] + c.axes[1].sponge[point[1]] + c.axes[2].sponge[point[2]];
    values[local] *= toScalar(Complex(1, loss));
  });
}

// The surface's terms are p / phi times the stencil's product with phi in the air.
void addBuoyancyTerm(const Coefficients& c, int axis, const SlabValues& change, const SlabValues& p,
                     SlabValues& out) {
  addStencilTerm(c, axis, change, p, out);
  if (!c.hasSurface) return;
  const SurfaceProfile profile = surfaceProfileOf(c);
  SlabValues term(p.size());
  addStencilTerm(c, axis, change, {profile.inAir.begin(), profile.inAir.end()}, term);
  for (Index i = 0; i < sizeOf(p); ++i) out[i] += term[i] * p[i] * profile.inverseBelow[i];
}

SlabValues buoyancySensitivity(const Coefficients& c, int axis, const SlabValues& p, SlabValues weights) {
  SlabValues sensitivity = stencilSensitivity(c, axis, p, weights);
  if (!c.hasSurface) return sensitivity;
  const SurfaceProfile profile = surfaceProfileOf(c);
  for (Index i = 0; i < sizeOf(p); ++i) weights[i] *= p[i] * profile.inverseBelow[i];
  const SlabValues ofSurface =
      stencilSensitivity(c, axis, {profile.inAir.begin(), profile.inAir.end()}, std::move(weights));
  for (Index i = 0; i < sizeOf(p); ++i) sensitivity[i] += ofSurface[i];
  return sensitivity;
}

}  // namespace pseudodiff
