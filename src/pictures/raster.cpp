#include "pictures/raster.hpp"

#include <algorithm>
#include <cmath>

namespace helmholtz {
namespace {

// The samples that make up one pixel, and their weights.
using PixelTaps = std::array<std::pair<Index, double>, 4>;

std::vector<PixelTaps> cubicTaps(Index samples, Index pixels) {
  std::vector<PixelTaps> taps(pixels);
  for (Index pixel = 0; pixel < pixels; ++pixel) {
    const double place = (pixel + 0.5) * samples / pixels - 0.5, t = place - std::floor(place);
    const std::array<double, 4> cubic{-t * (1 - t) * (2 - t) / 6, (1 + t) * (1 - t) * (2 - t) / 2,
                                      (1 + t) * t * (2 - t) / 2, -(1 + t) * t * (1 - t) / 6};
    for (Index k = 0; k < 4; ++k)
      taps[pixel][k] = {std::clamp<Index>(std::floor(place) - 1 + k, 0, samples - 1), cubic[k]};
  }
  return taps;
}

// The values of one column of pixels, which lies among the rows of `values` that `across` names.
std::vector<double> pixelColumn(const std::vector<double>& values, Index rowLength, const PixelTaps& across,
                                const std::vector<PixelTaps>& up) {
  std::vector<double> line(rowLength), column(up.size());
  for (const auto& [i, weight] : across)
    for (Index j = 0; j < rowLength; ++j) line[j] += weight * values[i * rowLength + j];
  for (Index row = 0; row < sizeOf(up); ++row)
    for (const auto& [j, weight] : up[row]) column[row] += weight * line[j];
  return column;
}

}  // namespace

// Shown values are interpolated, and not the complex ones: at few samples per wavelength the amplitude of
// those would ripple. Cairo averages where there are more samples than pixels.
void paintPlane(Canvas& canvas, const Rectangle& area, const Section& section, const Shading& shading,
                bool downwards) {
  constexpr Index mostPixels = 4096;
  const auto pixelsFor = [&](Index samples, double length) {
    return std::min(std::max<Index>(samples, std::lround(length * Canvas::pixelsPerPoint)), mostPixels);
  };
  const Index nx = section.axes[0].size, ny = section.axes[1].size;
  const Index columns = pixelsFor(nx, area.width), rows = pixelsFor(ny, area.height);
  const std::vector<PixelTaps> across = cubicTaps(nx, columns), up = cubicTaps(ny, rows);
  std::vector<double> values(section.field.size());
  std::transform(section.field.begin(), section.field.end(), values.begin(),
                 [&](Complex p) { return shading.valueOf(p); });
  const bool overlays = shading.overlays() && !section.medium.empty();
  std::vector<Pixel> pixels(columns * rows);
  for (Index column = 0; column < columns; ++column) {
    const std::vector<double> shown = pixelColumn(values, ny, across[column], up);
    const std::vector<double> medium =
        overlays ? pixelColumn(section.medium, ny, across[column], up) : std::vector<double>();
    for (Index row = 0; row < rows; ++row)
      pixels[(downwards ? row : rows - 1 - row) * columns + column] =
          pixelOf(overlays ? shading.colourOver(medium[row], shown[row]) : shading.colourOf(shown[row]));
  }
  canvas.paint(area, static_cast<int>(columns), pixels);
}

}  // namespace helmholtz
