#include "app/pictures/outline.hpp"

#include <algorithm>
#include <cmath>

namespace helmholtz {
namespace {

// Relative change from each sample to the next. Zero for the last sample of a line.
std::vector<double> stepsAlong(const Section& section, int axis) {
  const std::vector<double>& medium = section.medium;
  const Index length = section.axes[axis].size,
              stride = axis + 1 < sizeOf(section.axes) ? section.axes[1].size : 1;
  std::vector<double> steps(medium.size());
  for (Index i = 0; i < sizeOf(medium); ++i) {
    if (i / stride % length + 1 == length) continue;
    const double step =
        2 * std::abs(medium[i + stride] - medium[i]) / (std::abs(medium[i + stride]) + std::abs(medium[i]));
    steps[i] = std::isfinite(step) ? step : 0;
  }
  return steps;
}

// In a finely layered earth nearly every sample is a jump, and only the strongest may be drawn.
double leastJump(const Section& section) {
  constexpr double faintest = 0.02, mostShare = 0.012;
  constexpr Index fewJumps = 2000;
  std::vector<double> steps;
  for (int axis = 0; axis < sizeOf(section.axes); ++axis)
    for (const double step : stepsAlong(section, axis))
      if (step > faintest) steps.push_back(step);
  const Index most =
      section.axes.size() == 1 ? 20 : std::max<Index>(fewJumps, 2 * mostShare * sizeOf(section.medium));
  if (sizeOf(steps) <= most) return faintest;
  std::nth_element(steps.begin(), steps.end() - most, steps.end());
  return *(steps.end() - most) * (1 - 1e-9);
}

}  // namespace

std::vector<bool> jumpsAlong(const Section& section, int axis) {
  const std::vector<double> steps = stepsAlong(section, axis);
  const Index stride = axis + 1 < sizeOf(section.axes) ? section.axes[1].size : 1;
  const double least = leastJump(section);
  std::vector<bool> jumps(section.field.size());
  for (Index i = 0; i < sizeOf(steps); ++i) {
    const double before = i >= stride ? steps[i - stride] : 0,
                 after = i + stride < sizeOf(steps) ? steps[i + stride] : 0;
    // A smoothed interface gets one line, where it is steepest, and a gradient gets none.
    jumps[i] = steps[i] >= least && steps[i] >= before && steps[i] >= after;
  }
  return jumps;
}

std::vector<Polyline> outlineOf(const Section& section) {
  const Index nx = section.axes[0].size, ny = section.axes[1].size;
  const std::vector<bool> acrossJumps = jumpsAlong(section, 0), upJumps = jumpsAlong(section, 1);
  std::vector<Polyline> lines;
  // As in marching squares: join the crossings on the sides of each square of four samples.
  for (Index i = 0; i + 1 < nx; ++i)
    for (Index j = 0; j + 1 < ny; ++j) {
      const double x = i, y = j;
      Polyline crossings;
      if (acrossJumps[i * ny + j]) crossings.push_back({x + 0.5, y});
      if (upJumps[i * ny + j]) crossings.push_back({x, y + 0.5});
      if (acrossJumps[i * ny + j + 1]) crossings.push_back({x + 0.5, y + 1});
      if (upJumps[(i + 1) * ny + j]) crossings.push_back({x + 1, y + 0.5});
      if (crossings.size() == 2) lines.push_back(crossings);
      if (crossings.size() > 2)
        for (const Spot& crossing : crossings) lines.push_back({crossing, {x + 0.5, y + 0.5}});
    }
  return lines;
}

}  // namespace helmholtz
