#include "tuning/medium_survey.hpp"

#include <algorithm>

#include "support/huge_pages.hpp"
#include "tuning/constants.hpp"
#include "tuning/domain.hpp"

namespace pseudodiff {

namespace {

// Calls visit(local index, figures) for the unknowns, on threads. Each part of the slab has figures of its
// own, which start as `start`. The parts do not depend on the number of threads.
template <class Figures, class Visit>
std::vector<Figures> figuresByPart(const Medium& medium, const Figures& start, Visit&& visit) {
  constexpr Index mostParts = 64;
  const Index size = medium.slabs().localSize(), count = std::min(size / leastValuesOfThread + 1, mostParts);
  std::vector<Figures> parts(count);
  forEachTask(count, size, [&](Index part) {
    Figures figures = start;
    Index local = part * size / count;
    const Index end = (part + 1) * size / count;
    forEachAmong(medium.decoupled, local, end - local, [&](const DecoupledRow& row) {
      for (; local < row.local; ++local) visit(local, figures);
      ++local;
    });
    for (; local < end; ++local) visit(local, figures);
    parts[part] = std::move(figures);
  });
  return parts;
}

// Over all parts and ranks.
template <class Sums>
std::vector<double> totalOf(const Medium& medium, const std::vector<Sums>& parts) {
  std::vector<double> total(parts.front().size());
  for (const Sums& part : parts)
    std::transform(part.begin(), part.end(), total.begin(), total.begin(), std::plus<>());
  reduceInPlace(medium.slabs().comm(), MPI_SUM, total);
  return total;
}

std::vector<LevelBin> binsOf(const Medium& medium, const std::vector<double>& levels, double lowest,
                             double highest) {
  const double binsPerLevel = 1 / std::max(Tuning::leastBinWidth, (highest - lowest) / (Tuning::maxBins - 1));
  const auto addToBin = [&](Index local, std::vector<double>& countsAndLevels) {
    double* bin = &countsAndLevels[2 * static_cast<Index>((levels[local] - lowest) * binsPerLevel)];
    bin[0] += 1, bin[1] += levels[local];
  };
  const std::vector<double> sums =
      totalOf(medium, figuresByPart(medium, std::vector<double>(2 * Tuning::maxBins), addToBin));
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
    double stretched = 0;
    for (const Complex stretch : axis.stretch) {
      stretched += std::abs(stretch) * axis.spacing();
      extents.hasPml = extents.hasPml || stretch != 1.0;
    }
    const double lengthening = std::max(1.0, stretched / axis.length());
    extents.longestStretched = std::max(extents.longestStretched, lengthening * axis.length());
    extents.lowestSymbol += axis.symbol(spectralAxisOf(axis).angle(0) / lengthening);
    if (axis.isOpen()) extents.shortestOpen = std::min(extents.shortestOpen, axis.length());
  }
  return extents;
}

double longestWaveIn(const Extents& extents) { return std::pow(pi / extents.longestStretched, 2); }

}  // namespace

LevelScale::LevelScale(const Medium& medium, double least) : lossSign_(medium.lossSign()) {
  // Of 1, Re k^2 and the points where that is negative.
  const auto add = [&](Index local, std::array<double, 3>& part) {
    const double k2 = std::real(medium.wavenumberSquared[local]);
    part[0] += 1, part[1] += k2, part[2] += k2 < 0 ? 1 : 0;
  };
  const std::vector<double> sums = totalOf(medium, figuresByPart(medium, std::array<double, 3>{}, add));
  unit_ = std::max(least, Tuning::negligibleOfMean * sums[1] / sums[0]);
  if (sums[2] < Tuning::overshootShare * sums[0]) floor_ = 0;
}

MediumSurvey::MediumSurvey(const Medium& medium)
    : levels(largeVector<double>(medium.slabs().localSize(), NAN)),
      extents(extentsOf(medium)),
      scale(medium, longestWaveIn(extents)) {
  struct Figures {
    std::array<double, 4> maxima{-HUGE_VAL, -HUGE_VAL, -HUGE_VAL,
                                 -HUGE_VAL};  // of -level, level, -loss and loss
    std::array<double, 3> sums{};             // of 1, Re k^2 and Im k^2
    Complex previous = NAN;
    double level = 0;
  };
  const std::vector<Figures> parts = figuresByPart(medium, Figures(), [&](Index local, Figures& part) {
    const Complex k2 = medium.wavenumberSquared[local];
    if (k2 != part.previous) {
      const double loss = scale.loss(k2), level = part.level = scale.level(k2.real());
      part.previous = k2;
      part.maxima = {std::max(part.maxima[0], -level), std::max(part.maxima[1], level),
                     std::max(part.maxima[2], -loss), std::max(part.maxima[3], loss)};
    }
    levels[local] = part.level;
    part.sums[0] += 1, part.sums[1] += k2.real(), part.sums[2] += k2.imag();
  });
  std::vector<double> maxima(4, -HUGE_VAL), sums(3);
  for (const Figures& part : parts) {
    for (int i = 0; i < 4; ++i) maxima[i] = std::max(maxima[i], part.maxima[i]);
    for (int i = 0; i < 3; ++i) sums[i] += part.sums[i];
  }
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

double heldPointsWithin(const Medium& medium) {
  const Shape& shape = medium.slabs().shape();
  const auto& [x, y, z] = medium.axes;
  const Index onWalls = shape[0] * shape[1] * shape[2] - x.count * y.count * z.count;
  return reduced(medium.slabs().comm(), MPI_SUM, static_cast<double>(medium.decoupled.size())) -
         static_cast<double>(onWalls);
}

}  // namespace pseudodiff
