#include "medium/direct/wave_image.hpp"

#include "medium/direct/constants.hpp"
#include "medium/sums.hpp"

namespace pseudodiff {

std::optional<WaveImage> WaveImage::of(const Medium& medium) {
  const Slabs& slabs = medium.slabs();
  if (slabs.shape()[0] == 1 || slabs.shape()[1] > 1) return std::nullopt;
  Mean mean;
  medium.forEachUnknown([&](Index local) { mean.add(medium.wavenumberSquared[local]); });
  sumOverRanks(slabs.comm(), &mean);
  if (!(mean.value().real() > 0)) return std::nullopt;

  WaveImage image;
  image.wavelength_ = 2 * pi / std::sqrt(mean.value().real());
  for (const Index axis : {0, 1}) {
    const MediumAxis& along = medium.axes[2 * axis];
    const double points = image.wavelength_ / along.spacing() / DirectTuning::pixelsPerWavelength;
    if (!(points > 0 && points < static_cast<double>(along.count - 1))) return std::nullopt;
    const Index stride = image.strides_[axis] = std::max<Index>(1, static_cast<Index>(points));
    image.counts_[axis] = (slabs.shape()[2 * axis] - 1) / stride + 1;
    image.steps_[axis] = along.spacing() * static_cast<double>(stride);
    image.longestSide_ = std::max(image.longestSide_, along.length());
  }
  const auto [width, height] = image.counts_;
  if (static_cast<double>(width * height) > DirectTuning::mostPixels) return std::nullopt;
  image.wavenumbersSquared_.resize(width * height);
  const auto [alongX, alongZ] = image.strides_;
  for (Index z = 0; z < height; ++z)
    for (Index x = 0; slabs.holds(z * alongZ) && x < width; ++x)
      image.wavenumbersSquared_[x + width * z] =
          medium.wavenumberSquared[x * alongX + slabs.planeSize() * (z * alongZ - slabs.firstPlane())];
  sumOverRanks(slabs.comm(), image.wavenumbersSquared_.data(), image.size());
  return image;
}

bool WaveImage::isOnBorder(Index pixel) const {
  const Index x = pixel % counts_[0], z = pixel / counts_[0];
  return x == 0 || z == 0 || x == counts_[0] - 1 || z == counts_[1] - 1;
}

double WaveImage::inPixels(const GridPlace& place, int axis) const {
  return std::clamp(place[axis] / static_cast<double>(strides_[axis]), 0.0,
                    static_cast<double>(counts_[axis] - 1));
}

Index WaveImage::nearestPixel(const GridPlace& place) const {
  return std::lround(inPixels(place, 0)) + counts_[0] * std::lround(inPixels(place, 1));
}

double WaveImage::interpolate(const std::vector<double>& values, const GridPlace& place) const {
  const double x = inPixels(place, 0), z = inPixels(place, 1);
  const Index i = std::min(static_cast<Index>(x), counts_[0] - 2);
  const Index j = std::min(static_cast<Index>(z), counts_[1] - 2);
  const auto onLine = [&](Index line) {
    const double* pair = &values[i + counts_[0] * line];
    return pair[0] + (x - static_cast<double>(i)) * (pair[1] - pair[0]);
  };
  return onLine(j) + (z - static_cast<double>(j)) * (onLine(j + 1) - onLine(j));
}

// Each pixel takes over a neighbour's nearest one, in a pass forwards and a pass backwards.
std::vector<double> WaveImage::distancesTo(const PixelMask& mask) const {
  std::vector<GridPlace> nearest(mask.size(), {HUGE_VAL, HUGE_VAL});
  std::vector<double> squares(mask.size(), HUGE_VAL);
  const auto improve = [&](Index pixel) {
    const Index x = pixel % counts_[0], z = pixel / counts_[0];
    const GridPlace own{steps_[0] * static_cast<double>(x), steps_[1] * static_cast<double>(z)};
    if (mask[pixel] > 0) squares[pixel] = 0, nearest[pixel] = own;
    forEachAround(pixel, 1, [&](Index other) {
      const double dx = nearest[other][0] - own[0], dz = nearest[other][1] - own[1];
      if (dx * dx + dz * dz < squares[pixel])
        squares[pixel] = dx * dx + dz * dz, nearest[pixel] = nearest[other];
    });
  };
  for (Index pixel = 0; pixel < size(); ++pixel) improve(pixel);
  for (Index pixel = size() - 1; pixel >= 0; --pixel) improve(pixel);
  for (double& square : squares) square = std::sqrt(square);
  return squares;
}

}  // namespace pseudodiff
