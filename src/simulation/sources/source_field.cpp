#include "simulation/sources/source_field.hpp"

#include <algorithm>
#include <cmath>

#include "simulation/sources/point_stencil.hpp"

namespace helmholtz {

namespace {

constexpr Index samplesPerRead = Index{1} << 22;

struct FieldTap {
  Index local;
  double weight;
};
// For each sample along an axis, the points of the box that it feeds.
using FieldTaps = std::vector<std::vector<FieldTap>>;

FieldTaps fieldTaps(const SourceAxis& axis, Index samples, double origin, double spacing) {
  const double stretch = std::max(spacing / axis.spacing, 1.0), reach = sincRadius * stretch;
  FieldTaps taps(samples);
  for (Index j = 0; j < samples; ++j) {
    const double at = (origin + static_cast<double>(j) * spacing - axis.origin) / axis.spacing;
    const bool onMirror = (j == 0 && axis.mirrors(0)) || (j == samples - 1 && axis.mirrors(1));
    const double length = onMirror ? spacing / 2 : spacing;
    for (Index i = std::llround(at - reach); i <= std::llround(at + reach); ++i) {
      const BoxImage image = imageInBox(axis, i);
      const double weight = image.sign * windowedSinc((static_cast<double>(i) - at) / stretch) / stretch;
      if (weight != 0) taps[j].push_back({image.local, weight * length / cellLength(axis, image.local)});
    }
  }
  return taps;
}

// Adds the samples [outer][count][inner], which begin at sample `first`, to target[outer][points][inner].
void addAlongAxis(const FieldTaps& taps, Index first, Index count, Index points, Index outer, Index inner,
                  const Complex* samples, Complex* target) {
  for (Index line = 0; line < outer * count; ++line)
    for (const FieldTap& tap : taps[first + line % count]) {
      Complex* to = target + (line / count * points + tap.local) * inner;
      for (Index i = 0; i < inner; ++i) to[i] += tap.weight * samples[line * inner + i];
    }
}

}  // namespace

void addSourceField(const SourceGrid& grid, const SourceField& field, Complex* s) {
  std::array<FieldTaps, 3> taps;
  for (int a = 0; a < 3; ++a)
    taps[a] = fieldTaps(grid.axes[a], field.shape[a], field.origin[a], field.spacing[a]);
  const auto [planes, rows, columns] = field.shape;
  const Index boxRows = grid.axes[1].count, boxColumns = grid.axes[2].count;
  const Index mostPlanes = std::max<Index>(samplesPerRead / (rows * columns), 1);

  for (Index first = 0; first < planes;) {
    Index count = 0;
    while (count < mostPlanes && first + count < planes && !taps[0][first + count].empty()) ++count;
    if (count > 0) {
      const std::vector<Complex> samples = field.read({first, 0, 0}, {count, rows, columns});
      std::vector<Complex> lines(count * rows * boxColumns), sheets(count * boxRows * boxColumns);
      addAlongAxis(taps[2], 0, columns, boxColumns, count * rows, 1, samples.data(), lines.data());
      addAlongAxis(taps[1], 0, rows, boxRows, count, boxColumns, lines.data(), sheets.data());
      addAlongAxis(taps[0], first, count, grid.axes[0].count, 1, boxRows * boxColumns, sheets.data(), s);
    }
    first += std::max<Index>(count, 1);
  }
}

std::vector<Position> strongPlacesOf(const SourceField& field) {
  const auto [planes, rows, columns] = field.shape;
  const Index mostPlanes = std::max<Index>(samplesPerRead / (rows * columns), 1);
  std::vector<std::pair<Index, double>> strong;
  double largest = 0;
  for (Index first = 0; first < planes; first += mostPlanes) {
    const std::vector<Complex> samples =
        field.read({first, 0, 0}, {std::min(mostPlanes, planes - first), rows, columns});
    for (const Complex& sample : samples) largest = std::max(largest, std::norm(sample));
    for (Index i = 0; i < sizeOf(samples); ++i)
      if (4 * std::norm(samples[i]) > largest)
        strong.emplace_back(first * rows * columns + i, std::norm(samples[i]));
  }
  std::vector<Position> places;
  for (const auto& [offset, squared] : strong) {
    if (4 * squared <= largest) continue;
    const std::array<Index, 3> index{offset / (rows * columns), offset / columns % rows, offset % columns};
    Position& place = places.emplace_back(field.origin);
    for (int a = 0; a < 3; ++a) place[a] += static_cast<double>(index[a]) * field.spacing[a];
  }
  return places.empty() ? std::vector{field.origin} : places;
}

}  // namespace helmholtz
