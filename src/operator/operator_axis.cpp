#include "operator/operator_axis.hpp"

#include <algorithm>
#include <cmath>

namespace pseudodiff {

namespace {

// What is left of a wave at normal incidence after it has crossed a layer twice.
constexpr double pmlReflection = 1e-4;
constexpr double spongeReflection = 1e-3;
// A stronger sponge reflects more than it absorbs.
constexpr double maxSpongeStrength = 2;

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

// 0 outside the layer of `side`, rising as a square to 1 at the outermost point.
double layerProfile(const OperatorAxis& axis, int side, double position) {
  const auto layer = static_cast<double>(axis.faces[side].layer);
  const double fromEnd = side == 0 ? position : static_cast<double>(axis.size - 1) - position;
  const double depth = std::clamp(1 - fromEnd / layer, 0.0, 1.0);
  return depth * depth;
}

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
    const double radians = 2 * pi * static_cast<double>(faces[side].layer) * spacing / wavelengths[side];
    for (Index i = 0; i < size; ++i) {
      const double atPoint = layerProfile(*this, side, static_cast<double>(i));
      const double atMidpoint = layerProfile(*this, side, static_cast<double>(i) + 0.5);
      if (faces[side].kind == PSEUDODIFF_BOUNDARY_SPONGE) {
        sponge[i] += atPoint * std::min(-3 * std::log(spongeReflection) / radians, maxSpongeStrength);
      } else {
        const double strength = -1.5 * std::log(pmlReflection) / radians;
        pointFactor[i] /= Complex(1, strength * atPoint);
        midpointFactor[i] /= Complex(1, strength * atMidpoint);
      }
    }
  }
}

}  // namespace pseudodiff
