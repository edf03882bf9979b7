#include "medium/direct/pockets.hpp"

#include <queue>
#include <utility>

#include "medium/direct/constants.hpp"

namespace pseudodiff {

namespace {

constexpr double trappingRatioSquared = DirectTuning::trappingRatio * DirectTuning::trappingRatio;
constexpr double sharpRatioSquared = DirectTuning::sharpRatio * DirectTuning::sharpRatio;

// For each pixel, the least k^2 on the way to the border that keeps it largest.
std::vector<double> escapeLevels(const WaveImage& image) {
  std::vector<double> levels(image.size(), NAN);
  std::priority_queue<std::pair<double, Index>> front;
  const auto reach = [&](Index pixel, double level) {
    if (!std::isnan(levels[pixel])) return;
    front.emplace(levels[pixel] = std::min(level, image.wavenumberSquared(pixel).real()), pixel);
  };
  for (Index pixel = 0; pixel < image.size(); ++pixel)
    if (image.isOnBorder(pixel)) reach(pixel, HUGE_VAL);
  while (!front.empty()) {
    const std::pair<double, Index> highest = front.top();
    front.pop();
    image.forEachAround(highest.second, 1, [&](Index other) { reach(other, highest.first); });
  }
  return levels;
}

bool trapsWaves(const WaveImage& image, const std::vector<Index>& body) {
  double area = 0;
  bool isSharp = false;
  for (const Index pixel : body) {
    const double k2 = image.wavenumberSquared(pixel).real();
    area += image.pixelArea() * k2 / (4 * pi * pi);
    if (isSharp) continue;
    image.forEachAround(pixel, 1, [&](Index other) {
      isSharp = isSharp || sharpRatioSquared * image.wavenumberSquared(other).real() < k2;
    });
  }
  return isSharp && area >= DirectTuning::leastPocketArea;
}

}  // namespace

PixelMask pocketsOf(const WaveImage& image) {
  const std::vector<double> levels = escapeLevels(image);
  std::vector<char> seen(levels.size());
  PixelMask pockets(levels.size());
  std::vector<Index> body;
  const auto join = [&](Index pixel) {
    const Complex k2 = image.wavenumberSquared(pixel);
    if (std::exchange(seen[pixel], 1) == 0 && k2.real() > trappingRatioSquared * levels[pixel] &&
        std::abs(k2.imag()) < DirectTuning::mostPocketLoss * k2.real())
      body.push_back(pixel);
  };
  for (Index start = 0; start < image.size(); ++start) {
    body.clear();
    join(start);
    for (Index next = 0; next < sizeOf(body); ++next) image.forEachAround(body[next], 1, join);
    if (trapsWaves(image, body))
      for (const Index pixel : body) pockets[pixel] = 1;
  }
  return pockets;
}

}  // namespace pseudodiff
