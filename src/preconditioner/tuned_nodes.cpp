// Nodes and shifts chosen from the medium.
#include "preconditioner/domain.hpp"
#include "preconditioner/interpolation.hpp"
#include "preconditioner/symbol.hpp"

namespace pseudodiff {

Interpolation tunedInterpolation(const Medium& medium, const Settings& settings) {
  MPI_Comm comm = medium.slabs().comm();
  double extent = 0, lowest = 0;
  bool open = false;
  for (const MediumAxis& axis : medium.axes) {
    if (axis.weights.empty()) continue;
    extent = std::max(extent, axis.spacing() * static_cast<double>(axis.count));
    lowest += axisSymbol(axis, spectralAxisOf(axis).angle(0), false);
    open = open || axis.isOpen();
  }
  const double unit = std::pow(pi / extent, 2);
  const auto levelOf = [&](Index local) {
    return std::asinh(std::real(medium.wavenumberSquared[local]) / unit) / 2;
  };
  std::vector<double> range{-HUGE_VAL, -HUGE_VAL}, sums(3);
  medium.forEachUnknown([&](Index local) {
    range[0] = std::max(range[0], -levelOf(local));
    range[1] = std::max(range[1], levelOf(local));
    sums[0] += 1, sums[1] += std::real(medium.wavenumberSquared[local]),
        sums[2] += std::imag(medium.wavenumberSquared[local]);
  });
  reduceInPlace(comm, MPI_MAX, range);
  reduceInPlace(comm, MPI_SUM, sums);
  const double low = -range[0], high = range[1], largest = unit * std::sinh(2 * high);
  const bool definite = largest <= lowest + unit, uniform = high - low < 1e-7;
  const int count =
      settings.nodes.value_or(definite || uniform ? 1 : 2 + static_cast<int>((high - low) / 0.16));
  const std::vector<double> levels = evenlySpaced(low, high, count);
  Interpolation result;
  for (int m = 0; m < count; ++m) {
    const double k2 = count > 1 ? unit * std::sinh(2 * levels[m]) : sums[1] / sums[0];
    const double shift = givenShift(settings, m, count)
                             .value_or(definite || (uniform && !open) ? 0
                                       : uniform                      ? 0.05
                                                                      : 0.22);
    const double loss = sums[2] / sums[0] * (count > 1 ? k2 * sums[0] / sums[1] : 1);
    result.nodes.push_back(
        {{k2, loss + medium.timeSign * shift * std::abs(k2)}, shift, 1, {1.0 * m, 1.0 * m}, {}});
  }
  if (count > 1) {
    result.speedPosition.resize(medium.slabs().localSize());
    medium.forEachUnknown(
        [&](Index local) { result.speedPosition[local] = positionAmong(levels, levelOf(local)); });
  }
  result.rest = result.nodes[count / 2];
  result.shortestWavelength = definite ? 0 : 2 * pi / std::sqrt(largest);
  result.needsDouble = result.nodes[0].shift == 0;
  return result;
}

}  // namespace pseudodiff
