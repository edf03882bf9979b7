#include "medium/matrix/extension.hpp"

#include "grid/plane_gather.hpp"

namespace pseudodiff {

void extendFrom(const PointRanges& box, const Slabs& slabs, std::vector<Complex>& values) {
  const auto source = [&](int axis, Index i) { return std::clamp(i, box[axis].first, box[axis].second); };
  std::vector<Index> wanted(slabs.planes());
  for (Index plane = 0; plane < slabs.planes(); ++plane)
    wanted[plane] = source(2, slabs.firstPlane() + plane);
  const PlaneGather gather(slabs, wanted);
  std::vector<Complex> halo;
  gather.fetch(values.data(), halo);
  slabs.forEachPoint([&](Index local, const Shape& point) {
    const Shape from{source(0, point[0]), source(1, point[1]), source(2, point[2])};
    if (from != point)
      values[local] = gather.plane(from[2], values.data(), halo)[from[0] + slabs.shape()[0] * from[1]];
  });
}

PointRanges outsidePml(const Medium& medium) {
  PointRanges box;
  for (int index = 0; index < 3; ++index) {
    const MediumAxis& axis = medium.axes[index];
    auto& [first, last] = box[index] = {axis.first, axis.first + axis.count - 1};
    while (!axis.stretch.empty() && first < last && axis.stretch[first] != 1.0) ++first;
    while (!axis.stretch.empty() && first < last && axis.stretch[last] != 1.0) --last;
  }
  return box;
}

}  // namespace pseudodiff
