#include "pictures/outline.hpp"

#include <algorithm>
#include <cmath>

namespace helmholtz {
namespace {

constexpr double faintestJump = 0.02;

// Relative change from each sample to the next, where it is steepest. So a smoothed interface gets one line.
std::vector<double> steepestSteps(const Section& section, int axis) {
  const std::vector<double>& medium = section.medium;
  const Index length = section.axes[axis].size,
              stride = axis + 1 < sizeOf(section.axes) ? section.axes[1].size : 1;
  const auto stepAt = [&](Index i) {
    if (i < 0 || i / stride % length + 1 == length) return 0.0;
    const double step =
        2 * std::abs(medium[i + stride] - medium[i]) / (std::abs(medium[i + stride]) + std::abs(medium[i]));
    return step > faintestJump ? step : 0;
  };
  std::vector<double> steps(section.field.size());
  for (Index i = 0; i < sizeOf(medium); ++i) {
    const double step = stepAt(i);
    if (step > 0 && step >= stepAt(i - stride) && step >= stepAt(i + stride)) steps[i] = step;
  }
  return steps;
}

// The least of the `most` strongest steps. Zero if there are no more than that.
double cutOff(std::vector<double> steps, Index most) {
  if (sizeOf(steps) <= most) return 0;
  std::nth_element(steps.begin(), steps.end() - most, steps.end());
  return *(steps.end() - most);
}

// Takes the steps of at least `least` that hang together with `start` out of `steps`.
std::vector<Index> takeInterface(std::vector<double>& steps, Index columns, Index start, double least) {
  std::vector<Index> samples{start};
  steps[start] = 0;
  for (size_t next = 0; next < samples.size(); ++next)
    for (const Index row : {-columns, Index{0}, columns})
      for (const Index column : {-1, 0, 1}) {
        const Index i = samples[next] + row + column, place = samples[next] % columns + column;
        if (i < 0 || i >= sizeOf(steps) || place < 0 || place >= columns || steps[i] < least) continue;
        samples.push_back(i);
        steps[i] = 0;
      }
  return samples;
}

// A finely layered earth jumps nearly everywhere. Then, as in Canny's detector, only long interfaces that are
// strong somewhere are kept.
void keepMainInterfaces(std::vector<double>& across, std::vector<double>& up, Index columns) {
  constexpr Index fewJumps = 3000, shortestInterface = 25;
  std::vector<double> steps(across.size());
  for (Index i = 0; i < sizeOf(steps); ++i) steps[i] = std::max(across[i], up[i]);
  const double strong = cutOff(steps, std::max(fewJumps, sizeOf(steps) / 40)), weak = 0.7 * strong;
  if (strong == 0) return;
  std::vector<bool> kept(steps.size());
  for (Index start = 0; start < sizeOf(steps); ++start) {
    if (steps[start] < strong) continue;
    const std::vector<Index> samples = takeInterface(steps, columns, start, weak);
    for (const Index i : samples) kept[i] = sizeOf(samples) >= shortestInterface;
  }
  for (std::vector<double>* along : {&across, &up})
    for (Index i = 0; i < sizeOf(steps); ++i)
      if (!kept[i] || (*along)[i] < weak) (*along)[i] = 0;
}

}  // namespace

std::vector<double> interfacesOf(const Section& line) {
  constexpr Index mostInterfaces = 20;
  const std::vector<double> steps = steepestSteps(line, 0);
  const double least = cutOff(steps, mostInterfaces + 1);
  std::vector<double> places;
  for (Index i = 0; i < sizeOf(steps); ++i)
    if (steps[i] > least) places.push_back(i + 0.5);
  return places;
}

std::vector<Polyline> outlineOf(const Section& section) {
  const Index nx = section.axes[0].size, ny = section.axes[1].size;
  std::vector<double> across = steepestSteps(section, 0), up = steepestSteps(section, 1);
  keepMainInterfaces(across, up, ny);
  std::vector<Polyline> lines;
  // As in marching squares: join the crossings on the sides of each square of four samples.
  for (Index i = 0; i + 1 < nx; ++i)
    for (Index j = 0; j + 1 < ny; ++j) {
      const double x = i, y = j;
      Polyline crossings;
      if (across[i * ny + j] > 0) crossings.push_back({x + 0.5, y});
      if (up[i * ny + j] > 0) crossings.push_back({x, y + 0.5});
      if (across[i * ny + j + 1] > 0) crossings.push_back({x + 0.5, y + 1});
      if (up[(i + 1) * ny + j] > 0) crossings.push_back({x + 1, y + 0.5});
      if (crossings.size() == 2) lines.push_back(crossings);
      if (crossings.size() > 2)
        for (const Spot& crossing : crossings) lines.push_back({crossing, {x + 0.5, y + 0.5}});
    }
  return lines;
}

}  // namespace helmholtz
