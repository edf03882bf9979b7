#include "simulation/sources/point_stencil.hpp"

#include <cmath>

#include "support/threads.hpp"

namespace helmholtz {

namespace {

// Interpolates to about 0.1% from 4 points per wavelength on.
constexpr double kaiserParameter = 6.3;

// I0(sqrt(squared)). Its series is several times quicker than std::cyl_bessel_i.
constexpr double besselI0OfRoot(double squared) {
  double sum = 1, term = 1;
  for (int n = 1; n <= 18; ++n) sum += term *= squared * (0.25 / (n * n));
  return sum;
}

}  // namespace

double windowedSinc(double distance) {
  if (std::abs(distance) >= sincRadius) return 0;
  if (std::abs(distance - std::round(distance)) < 1e-9) return std::abs(distance) < 0.5 ? 1 : 0;
  constexpr double squared = kaiserParameter * kaiserParameter, peak = besselI0OfRoot(squared);
  const double angle = pseudodiff::pi * distance, fraction = distance / sincRadius;
  return std::sin(angle) / angle * besselI0OfRoot(squared * (1 - fraction * fraction)) / peak;
}

BoxImage imageInBox(const SourceAxis& axis, Index i) {
  const Index last = axis.size - 1;
  double sign = 1;
  if (axis.periodic()) i = (i % axis.size + axis.size) % axis.size;
  while (i < 0 || i > last) {
    const int side = i < 0 ? 0 : 1;
    if (!axis.mirrors(side) || last == 0) return {};
    if (axis.faces[side] == PSEUDODIFF_BOUNDARY_FREE) sign = -sign;
    i = side == 0 ? -i : 2 * last - i;
  }
  const bool onFreeFace = (i == 0 && axis.faces[0] == PSEUDODIFF_BOUNDARY_FREE) ||
                          (i == last && axis.faces[1] == PSEUDODIFF_BOUNDARY_FREE);
  if (onFreeFace || i < axis.first || i >= axis.first + axis.count) return {};
  return {i - axis.first, sign};
}

double cellLength(const SourceAxis& axis, Index local) {
  const Index i = axis.first + local;
  const bool onMirror = (i == 0 && axis.mirrors(0)) || (i == axis.size - 1 && axis.mirrors(1));
  return onMirror ? axis.spacing / 2 : axis.spacing;
}

PointStencil::PointStencil(const SourceGrid& grid, const Position& position) {
  // A point that misses this rank's planes needs no further axis.
  for (int a = 0; a < 3 && (a == 0 || taps_[0].count > 0); ++a) {
    const SourceAxis& axis = grid.axes[a];
    const Index stride = (a < 1 ? grid.axes[1].count : 1) * (a < 2 ? grid.axes[2].count : 1);
    const double at = (position[a] - axis.origin) / axis.spacing;
    const auto below = static_cast<Index>(std::floor(at));
    Taps& taps = taps_[a];
    for (Index i = below - sincRadius + 1; i <= below + sincRadius; ++i) {
      const BoxImage image = imageInBox(axis, i);
      const double weight = image.sign == 0 ? 0 : image.sign * windowedSinc(static_cast<double>(i) - at);
      if (weight == 0) continue;
      taps.offset[taps.count] = image.local * stride;
      taps.weight[taps.count] = weight;
      taps.weightPerLength[taps.count++] = weight / cellLength(axis, image.local);
    }
  }
}

Complex PointStencil::sampleInPlane(const Complex* plane) const {
  const Taps &y = taps_[1], &z = taps_[2];
  Complex sum = 0;
  for (int j = 0; j < y.count; ++j)
    for (int k = 0; k < z.count; ++k) sum += y.weight[j] * z.weight[k] * plane[y.offset[j] + z.offset[k]];
  return sum;
}

Complex PointStencil::sample(const Complex* field) const {
  const Taps& x = taps_[0];
  Complex sum = 0;
  for (int i = 0; i < x.count; ++i) sum += x.weight[i] * sampleInPlane(field + x.offset[i]);
  return sum;
}

Complex PointStencil::sample(const std::vector<const Complex*>& planes, Index planeSize) const {
  const Taps& x = taps_[0];
  Complex sum = 0;
  for (int i = 0; i < x.count; ++i) sum += x.weight[i] * sampleInPlane(planes[x.offset[i] / planeSize]);
  return sum;
}

void PointStencil::spread(Complex strength, Complex* field) const {
  const auto& [x, y, z] = taps_;
  for (int i = 0; i < x.count; ++i)
    for (int j = 0; j < y.count; ++j) {
      const Complex lineStrength = x.weightPerLength[i] * y.weightPerLength[j] * strength;
      Complex* line = field + x.offset[i] + y.offset[j];
      for (int k = 0; k < z.count; ++k) line[z.offset[k]] += z.weightPerLength[k] * lineStrength;
    }
}

std::vector<Complex> sampleField(const SourceGrid& grid, const std::vector<Position>& positions,
                                 const Complex* field) {
  std::vector<Complex> values(positions.size());
  pseudodiff::forEachRange(sizeOf(positions), workOfStencil, [&](Index first, Index end) {
    for (Index i = first; i < end; ++i) values[i] = PointStencil(grid, positions[i]).sample(field);
  });
  pseudodiff::checkMpi(MPI_Allreduce(MPI_IN_PLACE, values.data(), static_cast<int>(values.size()),
                                     MPI_C_DOUBLE_COMPLEX, MPI_SUM, grid.comm));
  return values;
}

}  // namespace helmholtz
