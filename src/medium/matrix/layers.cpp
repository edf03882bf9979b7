#include "medium/matrix/layers.hpp"

#include <algorithm>

#include "medium/layer_width.hpp"

namespace pseudodiff {

namespace {

// Rows within a sixth of an axis and a few points of its middle are taken to lie outside its layers.
constexpr Index centralParts = 6, centralMargin = 4;
// A sponge's loss falls by this factor or more towards its inner edge. A loss that ends in a step is a
// material.
constexpr double leastSpongeFade = 3;
// The variance of k^2, over its square, from which its effect can be told from rounding.
constexpr double leastVariation = 1e-4;
// With more, the mass matrix would not be positive.
constexpr double largestMassShare = 0.25;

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

Index widthAtEnd(const std::vector<Complex>& logarithms, const AxisOutline& axis, int side) {
  return layerWidth([&](Index depth) { return logarithms[axis.atDepth(side, depth)]; }, axis.count);
}

// Over the rows of one plane: their second moment along the axis, and their sum, both divided by the second
// moment along another axis. In every form of PML the first is 1 / s^2, times a constant.
struct PlaneMoments {
  Mean ratio, sum, sumSquared, product;
  Mean mixed;  // their moment along both axes, divided alike
};

std::array<std::vector<PlaneMoments>, 3> momentsByPlane(const StencilRows& rows, const Outline& outline,
                                                        bool& compact) {
  std::array<std::vector<PlaneMoments>, 3> planes;
  for (int axis = 0; axis < 3; ++axis) planes[axis].resize(rows.shape()[axis]);
  const auto wanted = [&](const Shape& point) { return outline.isTypical(point) && rows.isSample(point); };
  const auto isDiagonal = [](const Coupling& c) { return std::count(c.step.begin(), c.step.end(), 0) < 2; };
  rows.forEach(wanted, [&](const StencilRow& row) {
    compact = compact || std::any_of(row.couplings.begin(), row.couplings.end(), isDiagonal);
    const std::array<Complex, 3> moments{row.secondMoment(0), row.secondMoment(1), row.secondMoment(2)};
    for (int axis = 0; axis < 3; ++axis) {
      const int other = partnerOf(axis);
      const AxisOutline& across = outline.axes[other];
      const Index fromMiddle = std::abs(row.point[other] - across.first - across.count / 2);
      const bool central = centralParts * (fromMiddle - centralMargin) <= across.count;
      if (!central || moments[axis] == 0.0 || moments[other] == 0.0) continue;
      const Complex ratio = moments[axis] / moments[other];
      const double sum = (row.sum / moments[other]).real();
      PlaneMoments& plane = planes[axis][row.point[axis]];
      plane.ratio.add(ratio);
      plane.sum.add(sum);
      Complex mixed = 0;
      for (const auto& [column, step, value] : row.couplings)
        mixed += value * std::pow(static_cast<double>(step[axis] * step[other]) / 2, 2);
      plane.mixed.add(mixed / moments[other]);
      plane.sumSquared.add(sum * sum);
      plane.product.add(sum * ratio);
    }
  });
  for (auto& along : planes) sumOverRanks(rows.comm(), along.data(), sizeOf(along));
  compact = onAnyRank(rows.comm(), compact);
  return planes;
}

// Where k varies along a layer, how the ratio of moments follows it shows the LayerMass's share.
class MassFit {
 public:
  // Returns the layer's mean (k h)^2.
  double addLayer(const std::vector<PlaneMoments>& planes, const AxisOutline& axis, int side) {
    const double unit = planes[axis.first + axis.count / 2].ratio.value().real();
    Mean layer;
    for (Index depth = 0; depth < axis.walls[side].layer; ++depth) {
      const PlaneMoments& plane = planes[axis.atDepth(side, depth)];
      if (plane.ratio.count == 0) continue;
      const double kh2 = plane.sum.value().real() / unit;
      const double variance = plane.sumSquared.value().real() / (unit * unit) - kh2 * kh2;
      const Complex lost = 1.0 - plane.ratio.value() / unit;
      layer.add(kh2);
      if (variance <= leastVariation * kh2 * kh2) continue;
      const Complex slope = (plane.product.value() / (unit * unit) - kh2 * (1.0 - lost)) / variance;
      const Complex withoutMass = lost + slope * kh2;
      products_ += variance * (slope * std::conj(withoutMass)).real();
      squares_ += variance * std::norm(withoutMass);
    }
    return layer.value().real();
  }

  double share() const { return squares_ > 0 ? std::clamp(products_ / squares_, 0.0, largestMassShare) : 0; }

 private:
  double products_ = 0, squares_ = 0;
};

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
  bool compact = false;
  const std::array<std::vector<PlaneMoments>, 3> moments = momentsByPlane(rows, outline, compact);
  MassFit mass;
  for (int index = 0; index < 3; ++index) {
    AxisOutline& axis = outline.axes[index];
    Profile profile(moments[index].size());
    for (Index i = 0; i < sizeOf(profile); ++i)
      if (const Mean& ratio = moments[index][i].ratio; ratio.count > 0)
        profile[i].add(-std::log(ratio.value()) / 2.0);
    const std::vector<Complex> logarithms = relativeToMiddle(profile, axis);
    for (int side = 0; side < 2; ++side) axis.walls[side].layer = widthAtEnd(logarithms, axis, side);
    if (axis.walls[0].layer + axis.walls[1].layer == 0) continue;
    for (Index i = 0; i < sizeOf(logarithms); ++i)
      axis.stretch.push_back(axis.isInLayer(i) ? std::exp(logarithms[i]) : 1);
    for (Index i = 0; compact && i < sizeOf(logarithms); ++i) {
      const Index typical = axis.hasInterior() && !axis.periodic
                                ? std::clamp(i, axis.first + axis.reach, axis.last() - axis.reach)
                                : i;
      axis.mixedMoments.push_back(moments[index][typical].mixed.value());
    }
    for (int side = 0; side < 2; ++side) axis.mass.kh2[side] = mass.addLayer(moments[index], axis, side);
  }
  for (AxisOutline& axis : outline.axes) axis.mass.share = compact ? mass.share() : 0;
}

void findSponges(const Medium& medium, Outline& outline) {
  const std::array<Profile, 3> profiles = lossProfiles(medium);
  for (int index = 0; index < 3; ++index) {
    AxisOutline& axis = outline.axes[index];
    std::vector<Complex> loss = relativeToMiddle(profiles[index], axis);
    for (Complex& value : loss) value.imag(std::max(value.imag(), 0.0));
    for (int side = 0; side < 2; ++side) {
      if (axis.reach == 0 || axis.walls[side].layer > 0) continue;
      const Index width = widthAtEnd(loss, axis, side);
      const auto lossAt = [&](Index depth) { return loss[axis.atDepth(side, depth)].imag(); };
      if (width > 0 && lossAt(width - 1) < lossAt(0) / leastSpongeFade) axis.walls[side].layer = width;
    }
  }
}

}  // namespace pseudodiff
