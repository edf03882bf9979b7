#include "medium/mesh/grid_filter.hpp"

#include <algorithm>
#include <cmath>

#include "medium/sums.hpp"

namespace pseudodiff {

namespace {

bool isGap(Complex value) { return !std::isfinite(value.real() + value.imag()); }

std::vector<Index> planesAround(const Slabs& slabs) {
  if (slabs.planes() == 0) return {};
  return {std::max<Index>(slabs.firstPlane() - 1, 0),
          std::min(slabs.firstPlane() + slabs.planes(), slabs.shape()[2] - 1)};
}

}  // namespace

GridFilter::GridFilter(const Slabs& slabs) : slabs_(slabs), gather_(slabs, planesAround(slabs)) {}

inline Complex GridFilter::beside(const std::vector<Complex>& field, const std::vector<Complex>& halo,
                                  Index local, const Shape& point, int axis, Index step) const {
  const Index to = point[axis] + step, lineLength = slabs_.shape()[0];
  if (to < 0 || to >= slabs_.shape()[axis]) return field[local];
  if (axis == 2) return gather_.plane(to, field.data(), halo)[point[0] + lineLength * point[1]];
  return field[local + (axis == 0 ? step : step * lineLength)];
}

void GridFilter::blur(std::vector<Complex>& field, int passes) const {
  std::vector<Complex> halo, blurred(field.size());
  for (int pass = 0; pass < passes; ++pass)
    for (int axis = 0; axis < 3; ++axis) {
      if (slabs_.shape()[axis] == 1) continue;
      if (axis == 2) gather_.fetch(field.data(), halo);
      slabs_.forEachPoint([&](Index local, const Shape& point) {
        blurred[local] = 0.5 * field[local] + 0.25 * (beside(field, halo, local, point, axis, -1) +
                                                      beside(field, halo, local, point, axis, 1));
      });
      field.swap(blurred);
    }
}

Complex GridFilter::meanAround(const std::vector<Complex>& field, const std::vector<Complex>& halo,
                               Index local) const {
  const Index lineLength = slabs_.shape()[0], inPlane = local % slabs_.planeSize();
  const Shape point{inPlane % lineLength, inPlane / lineLength,
                    slabs_.firstPlane() + local / slabs_.planeSize()};
  Mean mean;
  for (int axis = 0; axis < 3; ++axis)
    for (const Index step : {-1, 1})
      if (const Complex value = beside(field, halo, local, point, axis, step); !isGap(value)) mean.add(value);
  return mean.count > 0 ? mean.value() : NAN;
}

// The known values grow by a layer of points at a time.
bool GridFilter::fillGaps(std::vector<Complex>& field) const {
  const Index size = sizeOf(field), plane = slabs_.planeSize();
  std::vector<Index> candidates;
  const auto consider = [&](Index local) {
    if (local >= 0 && local < size && isGap(field[local])) candidates.push_back(local);
  };
  for (Index local = 0; local < size; ++local) consider(local);
  Index gaps = sizeOf(candidates);
  if (!onAnyRank(slabs_.comm(), gaps < size)) return false;

  std::vector<Complex> halo;
  std::vector<std::pair<Index, Complex>> layer;
  while (onAnyRank(slabs_.comm(), gaps > 0)) {
    gather_.fetch(field.data(), halo);
    layer.clear();
    for (const Index local : candidates)
      if (const Complex mean = meanAround(field, halo, local); !isGap(mean)) layer.emplace_back(local, mean);
    for (const auto& [local, mean] : layer) field[local] = mean;
    gaps -= sizeOf(layer);

    candidates.clear();
    for (const auto& [local, mean] : layer)
      for (const Index stride : {Index{1}, slabs_.shape()[0], plane})
        consider(local - stride), consider(local + stride);
    for (Index i = 0; i < plane; ++i) consider(i), consider(size - 1 - i);  // beside other ranks' layers
    std::sort(candidates.begin(), candidates.end());
    candidates.erase(std::unique(candidates.begin(), candidates.end()), candidates.end());
  }
  return true;
}

}  // namespace pseudodiff
