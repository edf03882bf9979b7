#include "operator/operator_axis.hpp"

#include <algorithm>
#include <cmath>

namespace pseudodiff {

namespace {

// What is left of a wave at normal incidence after it has crossed a layer twice.
constexpr double pmlReflection = 1e-4;
constexpr double spongeReflection = 1e-3;
// A stronger sponge reflects more than it absorbs.
constexpr double maxSpongeStrength = 0.7;
// A PML with a raised stretch reflects little once it rises over this many points, and may then level off.
constexpr double risingPoints = 16;

Index wrapped(Index i, Index size) { return (i % size + size) % size; }

double mirrorSign(const Face& face) { return face.kind == PSEUDODIFF_BOUNDARY_FREE ? -1 : 1; }

// Folds a position, in half steps, into the axis. A flux changes sign once more at each mirror.
Image folded(const OperatorAxis& axis, Index halfSteps, double parity) {
  const Index end = 2 * (axis.size - 1);
  double sign = 1;
  while (halfSteps < 0 || halfSteps > end) {
    sign *= parity * mirrorSign(axis.faces[halfSteps < 0 ? 0 : 1]);
    halfSteps = halfSteps < 0 ? -halfSteps : 2 * end - halfSteps;
  }
  return {halfSteps / 2, sign};
}

// A layer's absorption, which starts as a square and levels off at `rise` times its thickness. The peak
// stretch of a PML sets the iteration count, so a layer that is thin in wavelengths levels off early.
class LayerProfile {
 public:
  LayerProfile(double radians, double longestRise)
      : rise_(std::clamp(std::min(std::pow(radians / 10, 2), longestRise), 0.7, 9.0)) {}

  // `depth` runs from 0 to 1 across the layer, and the mean over it is 1.
  double at(double depth) const {
    const double rising = std::min(rise_, 1.0), angle = pi / rise_;
    const double mean = 1 - rising / 2 - std::sin(angle * rising) / (2 * angle);
    return std::pow(std::sin(angle / 2 * std::clamp(depth, 0.0, rising)), 2) / mean;
  }

 private:
  double rise_;
};

}  // namespace

Image OperatorAxis::pointImage(Index i) const {
  if (i >= 0 && i < size) return {i, 1};
  return wraps() ? Image{wrapped(i, size), 1} : folded(*this, 2 * i, 1);
}

Image OperatorAxis::midpointImage(Index i) const {
  if (i >= 0 && i < size - 1) return {i, 1};
  return wraps() ? Image{wrapped(i, size), 1} : folded(*this, 2 * i + 1, -1);
}

Complex OperatorAxis::measure(Index i) const {
  const bool onMirror = !wraps() && (i == 0 || i == size - 1);
  return (onMirror ? 0.5 : 1.0) / pointFactor[i];
}

void OperatorAxis::layOutLayers(const std::array<double, 2>& wavelengths) {
  pointFactor.assign(size, 1);
  midpointFactor.assign(size, 1);
  sponge.assign(size, 0);
  for (int side = 0; side < 2; ++side) {
    if (!faces[side].absorbs()) continue;
    const auto layer = static_cast<double>(faces[side].layer);
    const double radians = 2 * pi * layer * spacing / wavelengths[side];
    const bool isSponge = faces[side].kind == PSEUDODIFF_BOUNDARY_SPONGE;
    const double usual = isSponge ? std::min(-std::log(spongeReflection) / radians, maxSpongeStrength)
                                  : -std::log(pmlReflection) / (2 * radians);
    const double strength = isSponge ? usual : std::max(usual, leastStretch[side]);
    const LayerProfile profile(isSponge ? HUGE_VAL : radians,
                               strength > usual ? risingPoints / layer : HUGE_VAL);
    const auto absorption = [&](double position) {
      const double fromEnd = side == 0 ? position : static_cast<double>(size - 1) - position;
      return strength * profile.at(1 - fromEnd / layer);
    };
    for (Index i = 0; i < size; ++i) {
      const auto position = static_cast<double>(i);
      if (isSponge) {
        sponge[i] += absorption(position);
      } else {
        pointFactor[i] /= Complex(1, absorption(position));
        midpointFactor[i] /= Complex(1, absorption(position + 0.5));
      }
    }
  }
}

}  // namespace pseudodiff
