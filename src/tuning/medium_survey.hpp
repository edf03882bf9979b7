// How much of each medium there is.
#pragma once

#include "medium/medium.hpp"

namespace pseudodiff {

// The scale on which nodes are placed: ln k for waves, continued smoothly through k^2 = 0 to negative k^2.
class LevelScale {
 public:
  // Collective. Values of |k^2| below `least`, or far below the medium's mean, count as alike.
  LevelScale(const Medium& medium, double least);

  double level(double wavenumberSquared) const {
    return std::asinh(std::max(wavenumberSquared, floor_) / unit_) / 2;
  }
  double wavenumberSquared(double level) const { return unit_ * std::sinh(2 * level); }
  // |k^2|, but no smaller than those that count as alike.
  double size(double wavenumberSquared) const {
    return std::sqrt(wavenumberSquared * wavenumberSquared + unit_ * unit_);
  }
  // Im k^2 / |k^2|, positive for absorption.
  double loss(Complex wavenumberSquared) const {
    return lossSign_ * wavenumberSquared.imag() / size(wavenumberSquared.real());
  }
  // `relative` times that size, with its imaginary part in the sense of absorption.
  Complex shift(Complex wavenumberSquared, Complex relative) const {
    return size(wavenumberSquared.real()) * Complex(relative.real(), lossSign_ * relative.imag());
  }

 private:
  double lossSign_;
  double unit_;
  double floor_ = -HUGE_VAL;
};

// Points of about one level.
struct LevelBin {
  double share = 0;  // of all unknowns
  double level = 0;  // their mean
};

struct Extents {
  double longest = 0;
  double longestStretched = 0;  // as a wave finds it, to which a PML is far thicker than it is
  double shortestOpen = HUGE_VAL;
  double lowestSymbol = 0;
  bool hasPml = false;
};

struct MediumSurvey {
  explicit MediumSurvey(const Medium& medium);  // collective

  std::vector<double> levels;  // of this rank's slab; NaN at decoupled points
  // All else is the same on every rank, however many there are.
  std::vector<LevelBin> bins;  // those that hold points, rising, without the rarest at both ends
  Extents extents;
  LevelScale scale;
  Complex meanWavenumberSquared;
  double leastLoss = 0, mostLoss = 0;
  bool waves = false;    // whether k^2 anywhere exceeds that of the lowest mode
  bool uniform = false;  // whether k^2 is the same everywhere, but for rounding

  double wavenumberAt(double level) const { return std::sqrt(scale.size(scale.wavenumberSquared(level))); }
  double largestWavenumber() const { return wavenumberAt(bins.back().level); }
  // About the logarithm of the largest k over the least.
  double levelSpan() const { return bins.back().level - bins.front().level; }
  // A PML is made for waves, and is as hard to solve where a narrow duct lets none travel.
  bool radiates() const { return waves || (extents.hasPml && meanWavenumberSquared.real() > 0); }
};

// Collective. Those that lie on no wall, such as the points of air.
double heldPointsWithin(const Medium& medium);

}  // namespace pseudodiff
