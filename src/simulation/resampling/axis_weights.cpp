#include "simulation/resampling/axis_weights.hpp"

#include "simulation/sources/point_stencil.hpp"

namespace helmholtz {

namespace {

// Transmission through bone at 6 points per wavelength is within about 1% at this radius, and 3% at 3.
constexpr int lanczosRadius = 6;

double lanczosIntegral(double upTo) {
  constexpr int perStep = 512, entries = 2 * lanczosRadius * perStep;
  static const std::vector<double> table = [] {
    const auto sinc = [](double x) { return std::sin(pseudodiff::pi * x) / (pseudodiff::pi * x); };
    std::vector<double> sums(entries + 1);
    for (int i = 0; i < entries; ++i) {
      const double x = (i + 0.5) / perStep - lanczosRadius;
      sums[i + 1] = sums[i] + sinc(x) * sinc(x / lanczosRadius);
    }
    for (double& sum : sums) sum /= sums.back();
    return sums;
  }();
  const double at = std::clamp((upTo + lanczosRadius) * perStep, 0.0, double{entries});
  const int below = std::min(static_cast<int>(at), entries - 1);
  return table[below] + (at - below) * (table[below + 1] - table[below]);
}

double hatIntegral(double upTo) {
  const double x = std::clamp(upTo, -1.0, 1.0);
  return 0.5 + x - x * std::abs(x) / 2;
}

// The cell whose material lies at a coordinate.
Index cellAt(const ModelGrid& cells, int axis, const SourceAxis& points, double x) {
  const double low = points.origin, high = points.coordinate(points.size - 1);
  if (points.periodic()) {
    const double period = high + points.spacing - low, start = cells.origin[axis] - cells.spacing[axis] / 2;
    x -= period * std::floor((x - start) / period);
  } else if (points.mirrors(0) && points.mirrors(1)) {
    x = low + std::abs(std::remainder(x - low, 2 * (high - low)));
  } else if (points.mirrors(0)) {
    x = low + std::abs(x - low);
  } else if (points.mirrors(1)) {
    x = high - std::abs(high - x);
  }
  return std::clamp<Index>(std::llround((x - cells.origin[axis]) / cells.spacing[axis]), 0,
                           cells.size[axis] - 1);
}

// Under a window that reaches `radius` steps, and has this integral. A radius of 0 takes the nearest cell.
template <class Integral>
AxisWeights averagesUnder(const ModelGrid& cells, int axis, const SourceAxis& points, double shift,
                          double radius, Integral integral) {
  const double reach = radius * points.spacing, width = cells.spacing[axis];
  AxisWeights weights;
  for (Index i = points.first; i < points.first + points.count; ++i) {
    const double x = points.coordinate(i) + shift * points.spacing;
    if (radius == 0 || cells.size[axis] == 1) {
      weights.addRow({{cellAt(cells, axis, points, x), 1.0}});
      continue;
    }
    std::map<Index, double> row;
    double before = 0;
    for (Index cell = std::llround((x - reach - cells.origin[axis]) / width);; ++cell) {
      const double centre = cells.coordinate(axis, cell), end = centre + width / 2 - x;
      const double upToEnd = end >= reach ? 1 : integral(end / points.spacing);
      row[cellAt(cells, axis, points, centre)] += upToEnd - before;
      before = upToEnd;
      if (end >= reach) break;
    }
    weights.addRow(row);
  }
  return weights;
}

}  // namespace

void AxisWeights::addRow(const std::map<Index, double>& row) {
  for (const auto& [input, weight] : row) {
    if (weight == 0) continue;
    inputs.push_back(input);
    weights.push_back(weight);
  }
  starts.push_back(sizeOf(inputs));
}

bool AxisWeights::isIdentityOn(Index size) const {
  if (rows() != size || sizeOf(inputs) != size) return false;
  for (Index i = 0; i < size; ++i)
    if (starts[i] != i || inputs[i] != i || weights[i] != 1) return false;
  return true;
}

std::vector<Index> distinctRising(std::vector<Index> indices) {
  std::sort(indices.begin(), indices.end());
  indices.erase(std::unique(indices.begin(), indices.end()), indices.end());
  return indices;
}

AxisWeights cellAverages(const ModelGrid& cells, int axis, const SourceAxis& points, Window window,
                         double shift) {
  if (window == Window::hat) return averagesUnder(cells, axis, points, shift, 1, hatIntegral);
  return averagesUnder(cells, axis, points, shift, window == Window::lanczos ? lanczosRadius : 0,
                       lanczosIntegral);
}

AxisWeights gaussianAverages(const ModelGrid& cells, int axis, const SourceAxis& points, double deviation) {
  // The weight beyond so many deviations is lost to rounding.
  constexpr double deviations = 8.5;
  const double steps = deviation / points.spacing;
  return averagesUnder(cells, axis, points, 0, deviations * steps,
                       [steps](double upTo) { return gaussianTail(-upTo / steps); });
}

AxisWeights sincInterpolation(SourceAxis points, const ModelGrid& model, int axis, Range samples) {
  points.first = 0;
  points.count = points.size;
  AxisWeights weights;
  for (Index sample = samples.first; sample < samples.end; ++sample) {
    const double at = (model.coordinate(axis, sample) - points.origin) / points.spacing;
    const auto below = static_cast<Index>(std::floor(at));
    std::map<Index, double> row;
    for (Index i = below - sincRadius + 1; i <= below + sincRadius; ++i) {
      const BoxImage image = imageInBox(points, i);
      row[image.local] += image.sign * windowedSinc(static_cast<double>(i) - at);
    }
    weights.addRow(row);
  }
  return weights;
}

}  // namespace helmholtz
