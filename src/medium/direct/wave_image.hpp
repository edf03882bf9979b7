// A coarse picture of a 2D medium, of which every rank holds a copy.
#pragma once

#include <optional>

#include "medium/medium.hpp"

namespace pseudodiff {

// Along x and z of a Medium's grid, in its steps from its first point.
using GridPlace = std::array<double, 2>;
using PixelMask = std::vector<double>;  // 1 or 0, in the type that ranks can reduce

class WaveImage {
 public:
  // Collective. Nothing if the medium is not 2D, has no waves, or is too large.
  static std::optional<WaveImage> of(const Medium& medium);

  Index size() const { return sizeOf(wavenumbersSquared_); }
  Complex wavenumberSquared(Index pixel) const { return wavenumbersSquared_[pixel]; }
  double typicalWavelength() const { return wavelength_; }
  double longestSide() const { return longestSide_; }
  double pixelArea() const { return steps_[0] * steps_[1]; }
  double pixelWidth() const { return std::max(steps_[0], steps_[1]); }
  bool isOnBorder(Index pixel) const;
  Index nearestPixel(const GridPlace& place) const;
  double interpolate(const std::vector<double>& values, const GridPlace& place) const;
  // From each pixel to the nearest one of the mask; infinite if there is none.
  std::vector<double> distancesTo(const PixelMask& mask) const;

  // Calls visit(other) for the square of pixels within `reach`.
  template <class Visit>
  void forEachAround(Index pixel, Index reach, Visit&& visit) const {
    const Index x = pixel % counts_[0], z = pixel / counts_[0];
    for (Index j = std::max<Index>(z - reach, 0); j <= std::min(z + reach, counts_[1] - 1); ++j)
      for (Index i = std::max<Index>(x - reach, 0); i <= std::min(x + reach, counts_[0] - 1); ++i)
        visit(i + counts_[0] * j);
  }

 private:
  double inPixels(const GridPlace& place, int axis) const;

  std::array<Index, 2> counts_{}, strides_{};
  std::array<double, 2> steps_{};
  double wavelength_ = 0, longestSide_ = 0;
  std::vector<Complex> wavenumbersSquared_;
};

}  // namespace pseudodiff
