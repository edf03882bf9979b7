#include "tuning/medium_survey.hpp"

#include <algorithm>

#include "support/huge_pages.hpp"
#include "tuning/constants.hpp"
#include "tuning/domain.hpp"

namespace pseudodiff {

namespace {

std::vector<LevelBin> binsOf(const Medium& medium, const std::vector<double>& levels, double lowest,
                             double highest) {
  const double binsPerLevel = 1 / std::max(Tuning::leastBinWidth, (highest - lowest) / (Tuning::maxBins - 1));
  std::vector<double> sums(2 * Tuning::maxBins);  // count and level by bin
  medium.forEachUnknown([&](Index local) {
    double* bin = &sums[2 * static_cast<Index>((levels[local] - lowest) * binsPerLevel)];
    bin[0] += 1, bin[1] += levels[local];
  });
  reduceInPlace(medium.slabs().comm(), MPI_SUM, sums);
  double total = 0, below = 0;
  for (Index bin = 0; bin < Tuning::maxBins; ++bin) total += sums[2 * bin];
  std::vector<LevelBin> bins;
  for (Index bin = 0; bin < Tuning::maxBins; ++bin) {
    const double share = sums[2 * bin] / total;
    if (share > 0 && below + share > Tuning::strayShare && below < 1 - Tuning::strayShare)
      bins.push_back({share, sums[2 * bin + 1] / sums[2 * bin]});
    below += share;
  }
  return bins;
}

Extents extentsOf(const Medium& medium) {
  Extents extents;
  for (const MediumAxis& axis : medium.axes) {
    if (axis.weights.empty()) continue;
    extents.longest = std::max(extents.longest, axis.length());
    extents.lowestSymbol += axis.symbol(spectralAxisOf(axis).angle(0));
    if (axis.isOpen()) extents.shortestOpen = std::min(extents.shortestOpen, axis.length());
  }
  return extents;
}

double longestWaveIn(const Extents& extents) { return std::pow(pi / extents.longest, 2); }

}  // namespace

LevelScale::LevelScale(const Medium& medium, double least) : lossSign_(medium.lossSign()) {
  std::vector<double> sums(3);  // of 1, Re k^2 and the points where that is negative
  medium.forEachUnknown([&](Index local) {
    const double k2 = std::real(medium.wavenumberSquared[local]);
    sums[0] += 1, sums[1] += k2, sums[2] += k2 < 0 ? 1 : 0;
  });
  reduceInPlace(medium.slabs().comm(), MPI_SUM, sums);
  unit_ = std::max(least, Tuning::negligibleOfMean * sums[1] / sums[0]);
  if (sums[2] < Tuning::overshootShare * sums[0]) floor_ = 0;
}

MediumSurvey::MediumSurvey(const Medium& medium)
    : levels(largeVector<double>(medium.slabs().localSize(), NAN)),
      extents(extentsOf(medium)),
      scale(medium, longestWaveIn(extents)) {
  std::vector<double> maxima(4, -HUGE_VAL);  // of -level, level, -loss and loss
  std::vector<double> sums(3);               // of 1, Re k^2 and Im k^2
  Complex previous = NAN;
  double level = 0;
  medium.forEachUnknown([&](Index local) {
    const Complex k2 = medium.wavenumberSquared[local];
    if (k2 != previous) {
      const double loss = scale.loss(k2);
      previous = k2;
      level = scale.level(k2.real());
      maxima[0] = std::max(maxima[0], -level), maxima[1] = std::max(maxima[1], level);
      maxima[2] = std::max(maxima[2], -loss), maxima[3] = std::max(maxima[3], loss);
    }
    levels[local] = level;
    sums[0] += 1, sums[1] += k2.real(), sums[2] += k2.imag();
  });
  reduceInPlace(medium.slabs().comm(), MPI_MAX, maxima);
  reduceInPlace(medium.slabs().comm(), MPI_SUM, sums);
  require(sums[0] > 0 && std::isfinite(sums[1] + sums[2]), PETSC_ERR_ARG_WRONG,
          "The operator has no coupled rows, or some that are not finite. Check its entries.");
  meanWavenumberSquared = Complex(sums[1], sums[2]) / sums[0];
  waves = scale.wavenumberSquared(maxima[1]) > extents.lowestSymbol + longestWaveIn(extents);
  leastLoss = -maxima[2];
  mostLoss = maxima[3];
  uniform = maxima[0] + maxima[1] < Tuning::roundingLevel && maxima[2] + maxima[3] < Tuning::roundingLevel;
  bins = binsOf(medium, levels, -maxima[0], maxima[1]);
}

}  // namespace pseudodiff
