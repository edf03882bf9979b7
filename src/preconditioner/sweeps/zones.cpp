#include "preconditioner/sweeps/zones.hpp"

#include <algorithm>

#include "preconditioner/sweeps/three_point_row.hpp"
#include "spectral/axis.hpp"
#include "tuning/interpolation.hpp"

namespace pseudodiff {

namespace {

// Guards against a share of the mass that was misread.
constexpr double leastKept = 0.25;

// Where a wall lies, in half steps beyond its end point.
Index halfStepsToMirror(const MediumAxis& axis, End end) {
  return axis.cellCentred ? 1 : end == End::dirichlet ? 2 : 0;
}

Zone zoneOver(const MediumAxis& axis, Index firstPosition, Index size) {
  Zone zone;
  for (Index slot = 0; slot < size; ++slot) zone.slots.push_back(sourceAt(axis, firstPosition + slot));
  zone.firstSlot = -firstPosition;
  return zone;
}

// A pivot reaches only so far, so a wall needs no more of the mirror image than that, and behind a sponge
// little. Where a PML has nodes of its own, these have no weight near the end, and need nothing beyond it.
Zone wholeAxis(const MediumAxis& axis, Index reach, const std::array<bool, 2>& hasLayerNodes, bool guides) {
  const End low = axis.outermost(0), high = axis.outermost(1);
  const auto beyond = [&](int side) -> Index {
    if (hasLayerNodes[side]) return 0;
    if (axis.outermost(side) == End::open) return axis.padding;
    return (side == 0 ? axis.low : axis.high) == End::open ? std::min(reach, axis.count / 8 + 1) : reach;
  };
  Index size = fastLineSize(beyond(0) + axis.count + beyond(1));
  if (low == End::periodic && beyond(0) + beyond(1) > 0) size = axis.count;
  if (isWall(low) && isWall(high)) {
    // Between walls of two kinds the images change sign after each round, which guided waves must see.
    const Index round = 2 * (axis.count - 1) + halfStepsToMirror(axis, low) + halfStepsToMirror(axis, high);
    size = !guides ? std::min(size, round) : low == high ? round : 2 * round;
  }
  const Index surplus = size - axis.count;
  Zone zone = zoneOver(axis, beyond(0) == 0 ? 0 : beyond(1) == 0 ? -surplus : -surplus / 2, size);
  zone.count = axis.count;
  zone.levels.push_back({{}, std::vector<double>(axis.count, 1)});
  return zone;
}

// The logarithms of the stretch from the inner edge of one end's PML, where it is 0, to that end.
std::vector<Complex> layerProfile(const Medium& medium, const MediumAxis& axis, bool high) {
  std::vector<Complex> profile;
  for (Index depth = 0; !axis.stretch.empty() && depth < (axis.count + (high ? 0 : 1)) / 2; ++depth) {
    const Complex stretch = axis.stretch[axis.first + (high ? axis.count - 1 - depth : depth)];
    if (stretch == 1.0) break;
    profile.push_back(std::log(inStandardTime(medium, stretch)));
  }
  profile.emplace_back(0);
  return {profile.rbegin(), profile.rend()};
}

// Takes the shares of its levels from `whole`.
Zone layerZone(const Medium& medium, const MediumAxis& axis, const std::vector<Complex>& profile, bool high,
               Index reach, double levelStep, Zone& whole) {
  std::vector<double> depths{0};
  for (Index i = 1; i < sizeOf(profile); ++i)
    depths.push_back(depths.back() + std::abs(profile[i] - profile[i - 1]));
  const Index width = sizeOf(profile) - 1, size = fastLineSize(width + reach);
  // The stretch shortens a pivot's reach, so less is needed beyond the end.
  const Index outside = (size - width) * 2 / 5;
  Zone zone = zoneOver(axis, high ? axis.count + outside - size : -outside, size);
  zone.side = high ? 1 : 0;
  zone.count = width;
  zone.first = high ? axis.count - width : 0;
  zone.firstSlot += zone.first;

  const double levels = std::ceil(depths.back() / levelStep);
  const auto levelAt = [&](Index i) { return levels * depths[high ? i + 1 : width - i] / depths.back(); };
  for (Index level = 1; level <= std::lround(levels); ++level) {
    const double depth = depths.back() * static_cast<double>(level) / levels;
    const double place = positionAmong(depths, depth);
    const Complex own = std::exp(-2.0 * valueAt(profile, place));
    const double fromEnd = static_cast<double>(width) - place;
    const double point =
        static_cast<double>(axis.first) + (high ? static_cast<double>(axis.count - 1) - fromEnd : fromEnd);
    const std::vector<Complex>& inCrossTerms = axis.mass.inCrossTerms;
    zone.levels.push_back(
        {{own, inCrossTerms.empty() ? own : inStandardTime(medium, valueAt(inCrossTerms, point))}, {}});
    for (Index i = 0; i < width; ++i) zone.levels.back().shares.push_back(Hats::at(level)(levelAt(i)));
  }
  for (Index i = 0; i < width; ++i) whole.levels[0].shares[zone.first + i] = Hats::at(0)(levelAt(i));
  return zone;
}

}  // namespace

Zone::Source sourceAt(const MediumAxis& axis, Index position) {
  if (axis.outermost(0) == End::periodic) return {(position % axis.count + axis.count) % axis.count, 1};
  double sign = 1;
  while (position < 0 || position >= axis.count) {
    const bool low = position < 0;
    const End end = axis.outermost(low ? 0 : 1);
    const Index gap = halfStepsToMirror(axis, end);
    const Index image = low ? -gap - position : 2 * (axis.count - 1) + gap - position;
    if (!isWall(end) || image == position) return {};
    position = image;
    sign *= end == End::dirichlet ? -1 : 1;
  }
  return {position, sign};
}

std::vector<Zone> zonesOf(const Medium& medium, int index, const SweepPlan& plan, bool guides) {
  const MediumAxis& axis = medium.axes[index];
  // Long waves reach further than the axis is long, but nothing lies there.
  const auto points = [&](double length) {
    return static_cast<Index>(std::min(std::ceil(length / axis.spacing()), static_cast<double>(axis.count)));
  };
  const std::array profiles{layerProfile(medium, axis, false), layerProfile(medium, axis, true)};
  const auto isDeep = [&](int side) { return std::abs(profiles[side].back()) > plan.leastLayerDepth; };
  std::vector<Zone> zones{wholeAxis(axis, points(plan.reach), {isDeep(0), isDeep(1)}, guides)};
  for (int side = 0; side < 2; ++side) {
    if (!isDeep(side)) continue;
    Zone layer = layerZone(medium, axis, profiles[side], side == 1, points(plan.reachInLayers),
                           plan.levelStep, zones[0]);
    zones.push_back(std::move(layer));
  }
  return zones;
}

StretchFactors stretchFactorsOf(const MediumAxis& axis, const Zone& zone, Index level, double wavenumber) {
  StretchFactors factors = zone.levels[level].factors;
  if (!zone.side) return factors;
  const double kh2 = std::pow(wavenumber * axis.spacing(), 2);
  const auto kept = [&](double square) { return std::max(1 - axis.mass.share * square, leastKept); };
  factors.own = 1.0 - (1.0 - factors.own) * kept(kh2) / kept(axis.mass.kh2[*zone.side]);
  return factors;
}

}  // namespace pseudodiff
