// The numbers behind the choice of the rows that are solved directly.
#pragma once

#include <array>

#include "support/numbers.hpp"

namespace pseudodiff {

struct DirectTuning {
  // --- The image of the medium ---
  // Pixels per typical wavelength, where the grid has that many points.
  static constexpr double pixelsPerWavelength = 6;
  // Every rank holds the image. A domain with more pixels has too many rows to factor anyway.
  static constexpr double mostPixels = 2e6;

  // --- Pockets ---
  // Where k is this many times that of the way out, waves within 27 degrees of the rim cannot leave.
  static constexpr double trappingRatio = 1.12;
  // A rim is sharp if k falls by this ratio from one pixel to the next. The sweeps follow a smooth one.
  static constexpr double sharpRatio = 1.08;
  // In squared wavelengths of its own. A smaller pocket has only a few resonances.
  static constexpr double leastPocketArea = 4;
  // With more Im k^2 / Re k^2, a wave dies out within a few wavelengths.
  static constexpr double mostPocketLoss = 0.05;

  // --- The margin ---
  // In a domain n wavelengths long, it is factor n^exponent wide. A wave that runs along an edge spreads as
  // the root of n, and meets the margin ever more flatly.
  static constexpr double marginFactor = 0.1, marginExponent = 0.75;
  // A margin that holds too many rows is narrowed to these shares, in turn.
  static constexpr std::array<double, 3> narrowings{1, 0.7, 0.5};
  // Im k^2 / k^2 at its outer end, to which it rises as a square.
  static constexpr double marginLoss = 1;

  // --- What is affordable ---
  // Beyond the first, a direct solver would do as well. Beyond the second, one rank's factors take gigabytes.
  static constexpr double mostShare = 0.5, mostRows = 5e5;
};

}  // namespace pseudodiff
