#include "medium/matrix/compact_pml.hpp"

#include <utility>

#include "medium/matrix/extension.hpp"
#include "medium/matrix/layers.hpp"

namespace pseudodiff {

namespace {

// A smaller cross term does not matter, and its stretch could not be told from noise.
constexpr double leastCrossTerm = 1e-3;

}  // namespace

void readCrossTermsInPml(const Outline& outline, Medium& medium) {
  for (int index = 0; index < 3; ++index) {
    MediumAxis& axis = medium.axes[index];
    const double plain = -medium.cross[index + partnerOf(index) - 1] / std::pow(axis.spacing(), 2);
    if (std::abs(plain) < leastCrossTerm) continue;
    for (const Complex mixed : outline.axes[index].mixedMoments)
      axis.mass.inCrossTerms.push_back(2.0 * mixed / plain - 1.0);
  }
}

void mendPmlCorners(Medium& medium) {
  if (medium.axes[0].mass.share == 0) return;
  const Slabs& slabs = medium.slabs();
  const PointRanges box = outsidePml(medium);
  const auto forEachInCorner = [&](auto&& visit) {
    slabs.forEachPoint([&](Index local, const Shape& point) {
      for (int axis = 0; axis < 3; ++axis)
        if (!medium.axes[axis].weights.empty() && point[axis] >= box[axis].first &&
            point[axis] <= box[axis].second)
          return;
      visit(local);
    });
  };
  std::vector<Complex> extended = medium.wavenumberSquared;
  extendFrom(box, slabs, extended);
  forEachInCorner([&](Index local) {
    if (extended[local] != 0.0 && medium.wavenumberSquared[local] != 0.0)
      medium.rowScale[local] *=
          std::exchange(medium.wavenumberSquared[local], extended[local]) / extended[local];
  });
  // The outermost rows' sums hold their wall too, so those take the scale of the next ones.
  PointRanges inner;
  for (int index = 0; index < 3; ++index) {
    const MediumAxis& axis = medium.axes[index];
    const Index rim = axis.count > 2 ? 1 : 0;
    inner[index] = {axis.first + rim, axis.first + axis.count - 1 - rim};
  }
  extended = medium.rowScale;
  extendFrom(inner, slabs, extended);
  forEachInCorner([&](Index local) { medium.rowScale[local] = extended[local]; });
}

}  // namespace pseudodiff
