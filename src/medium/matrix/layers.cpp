#include "medium/matrix/layers.hpp"

#include <algorithm>

namespace pseudodiff {

namespace {

// A layer is where a phase, in radians, differs from the middle's by the first and rises past the second.
constexpr double layerOnset = 2e-3, leastLayerPhase = 0.05;

constexpr Index leastLayerPoints = 3;  // fewer are noise, or the phase of a Bloch boundary

constexpr double roundingOfPhase = 1e-9;
// Rows within a sixth of an axis and a few points of its middle are taken to lie outside its layers.
constexpr Index centralParts = 6, centralMargin = 4;
// A sponge's loss falls by this factor or more towards its inner edge. A loss that ends in a step is a
// material.
constexpr double leastSpongeFade = 3;

using Profile = std::vector<Mean>;  // one mean per plane

// The profile's difference from its middle. Planes without a value take that of the next one inwards.
std::vector<Complex> relativeToMiddle(const Profile& profile, const AxisOutline& axis) {
  const Index middle = axis.first + axis.count / 2;
  std::vector<Complex> values(profile.size());
  if (profile[middle].count == 0) return values;
  for (const Index outwards : {-1, 1})
    for (Index i = middle + outwards; i >= 0 && i < sizeOf(profile); i += outwards)
      values[i] = profile[i].count > 0 ? profile[i].value() - profile[middle].value() : values[i - outwards];
  return values;
}

// The points from one end over which the imaginary part of `logarithms` falls steadily towards zero.
Index layerWidth(const std::vector<Complex>& logarithms, const AxisOutline& axis, int side) {
  const auto phase = [&](Index depth) { return std::abs(logarithms[axis.atDepth(side, depth)].imag()); };
  if (phase(0) < leastLayerPhase) return 0;
  Index width = 1;
  while (2 * width + 2 < axis.count && phase(width) > layerOnset &&
         (phase(width) < phase(width - 1) + roundingOfPhase || phase(width) > phase(0) / 2))
    ++width;
  return width >= leastLayerPoints ? width : 0;
}

// In every form of PML, the second moments of a row along two axes are as 1 / s^2 of each, times a constant.
// So the logarithm of their ratio, averaged over a plane, leaves that plane's own stretch.
std::array<Profile, 3> logStretchProfiles(const StencilRows& rows, const Outline& outline) {
  std::array<Profile, 3> profiles;
  for (int axis = 0; axis < 3; ++axis) profiles[axis].resize(rows.shape()[axis]);
  const auto wanted = [&](const Shape& point) { return outline.isTypical(point) && rows.isSample(point); };
  rows.forEach(wanted, [&](const StencilRow& row) {
    const std::array<Complex, 3> moments{row.secondMoment(0), row.secondMoment(1), row.secondMoment(2)};
    for (int axis = 0; axis < 3; ++axis) {
      const int other = axis == 2 ? 0 : 2;
      // Far from the other axis's own layers the ratio's phase stays clear of the logarithm's cut.
      const AxisOutline& across = outline.axes[other];
      const bool central = std::abs(row.point[other] - across.first - across.count / 2) <=
                           across.count / centralParts + centralMargin;
      if (central && moments[axis] != 0.0 && moments[other] != 0.0)
        profiles[axis][row.point[axis]].add(std::log(moments[other] / moments[axis]) / 2.0);
    }
  });
  for (Profile& profile : profiles) sumOverRanks(rows.comm(), profile.data(), sizeOf(profile));
  return profiles;
}

// The share of k^2 that is loss, as an imaginary part, averaged over each plane.
std::array<Profile, 3> lossProfiles(const Medium& medium) {
  const Slabs& slabs = medium.slabs();
  std::array<Profile, 3> profiles;
  for (int axis = 0; axis < 3; ++axis) profiles[axis].resize(slabs.shape()[axis]);
  auto held = medium.decoupled.begin();
  slabs.forEachPoint([&](Index local, const Shape& point) {
    const Complex k2 = medium.wavenumberSquared[local];
    if (held != medium.decoupled.end() && held->local == local) {
      ++held;
    } else if (k2 != 0.0) {
      const double loss = std::abs(k2.imag()) / (std::abs(k2.real()) + std::abs(k2.imag()));
      for (int axis = 0; axis < 3; ++axis) profiles[axis][point[axis]].add({0, loss});
    }
  });
  for (Profile& profile : profiles) sumOverRanks(slabs.comm(), profile.data(), sizeOf(profile));
  return profiles;
}

}  // namespace

void findPml(const StencilRows& rows, Outline& outline) {
  if (!outline.hasComplexCouplings || outline.dimension() < 2) return;
  const std::array<Profile, 3> profiles = logStretchProfiles(rows, outline);
  for (int index = 0; index < 3; ++index) {
    AxisOutline& axis = outline.axes[index];
    const std::vector<Complex> logarithms = relativeToMiddle(profiles[index], axis);
    for (int side = 0; side < 2; ++side) axis.walls[side].layer = layerWidth(logarithms, axis, side);
    if (axis.walls[0].layer + axis.walls[1].layer == 0) continue;
    for (Index i = 0; i < sizeOf(logarithms); ++i)
      axis.stretch.push_back(axis.isInLayer(i) ? std::exp(logarithms[i]) : 1);
  }
}

void findSponges(const Medium& medium, Outline& outline) {
  const std::array<Profile, 3> profiles = lossProfiles(medium);
  for (int index = 0; index < 3; ++index) {
    AxisOutline& axis = outline.axes[index];
    std::vector<Complex> loss = relativeToMiddle(profiles[index], axis);
    for (Complex& value : loss) value.imag(std::max(value.imag(), 0.0));
    for (int side = 0; side < 2; ++side) {
      if (axis.reach == 0 || axis.walls[side].layer > 0) continue;
      const Index width = layerWidth(loss, axis, side);
      const auto lossAt = [&](Index depth) { return loss[axis.atDepth(side, depth)].imag(); };
      if (width > 0 && lossAt(width - 1) < lossAt(0) / leastSpongeFade) axis.walls[side].layer = width;
    }
  }
}

}  // namespace pseudodiff
