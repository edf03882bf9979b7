#include "spectral/axis.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

namespace pseudodiff {

namespace {

// The time of a solver's iteration on an axis of this size, in arbitrary units; 0 if it has a large factor.
// FFTW's time per point is up to 2.5 times longer on sizes with many odd factors, and its transforms
// along one axis are about a tenth of an iteration.
double iterationCost(Index size) {
  constexpr std::pair<Index, double> penalties[] = {{2, 0}, {3, 0.025}, {5, 0.02}, {7, 0.05}};
  double perPoint = size % 4 == 0 ? 1 : size % 2 == 0 ? 1.04 : 1.1;
  Index rest = size;
  for (const auto& [factor, penalty] : penalties)
    for (; rest % factor == 0; rest /= factor) perPoint += penalty;
  return rest == 1 ? perPoint * static_cast<double>(size) : 0;
}

// The same for a line of a sweep's plane. FFTW is quickest where the size is that of one or two of its
// kernels that fill whole vectors. With three it takes a third longer, and on other sizes 1.7 times as long
// or more. The transforms are about half of a sweep.
double lineCost(Index size) {
  constexpr Index kernels[] = {4, 8, 12, 16, 20, 32, 64};
  const auto isKernel = [&](Index n) {
    return std::find(std::begin(kernels), std::end(kernels), n) != std::end(kernels);
  };
  bool splits = isKernel(size);
  for (const Index kernel : kernels) splits = splits || (size % kernel == 0 && isKernel(size / kernel));
  const bool fillsVectors = size % 64 == 0 && size % 7 != 0;
  return static_cast<double>(size) * (splits ? 1 : fillsVectors ? 1.15 : size % 8 == 0 ? 1.35 : 1.5);
}

}  // namespace

Index fastSize(Index least) {
  if (least <= 8) return std::max<Index>(least, 1);
  // The first size that no larger one beats, so that a fast size maps to itself.
  Index best = 0;
  double bestCost = HUGE_VAL;
  for (Index size = least; static_cast<double>(size) < bestCost; ++size) {
    const double cost = iterationCost(size);
    if (cost > 0 && cost < bestCost) best = size, bestCost = cost;
  }
  return best;
}

Index fastLineSize(Index least) {
  if (least <= 8) return least;
  Index best = 0;
  double bestCost = HUGE_VAL;
  for (Index size = least; static_cast<double>(size) < bestCost; ++size)
    if (const double cost = lineCost(size); iterationCost(size) > 0 && cost < bestCost)
      best = size, bestCost = cost;
  return best;
}

double SpectralAxis::gap(Symmetry end) const {
  if (periodic()) return 0;
  return cellCentred ? 0.5 : end == Symmetry::odd ? 1 : 0;
}

double SpectralAxis::length() const {
  const auto points = static_cast<double>(size);
  return periodic() ? points : points - 1 + gap(low) + gap(high);
}

double SpectralAxis::angle(Index mode) const {
  if (periodic()) return 2 * pi * static_cast<double>(2 * mode > size ? mode - size : mode) / length();
  const double oddEnds = (low == Symmetry::odd ? 1 : 0) + (high == Symmetry::odd ? 1 : 0);
  return pi * (static_cast<double>(mode) + oddEnds / 2) / length();
}

Index SpectralAxis::modeOn(const SpectralAxis& finer, Index mode) const {
  if (size == finer.size) return mode;
  if (!periodic()) return mode == size - 1 ? -1 : mode;
  return 2 * mode == size ? -1 : 2 * mode < size ? mode : mode - size + finer.size;
}

SpectralAxis SpectralAxis::resized(Index least) const {
  const Index beyond = std::lround(length()) - size;
  SpectralAxis axis = *this;
  axis.size = fastSize(least + beyond) - beyond;
  return axis;
}

}  // namespace pseudodiff
