#include "tuning/roughness.hpp"

#include "tuning/constants.hpp"
#include "tuning/interpolation.hpp"

namespace pseudodiff {

namespace {

// An unknown of the axis for each line. `step` is irrational, so that the lines spread over a plane.
Index scattered(const MediumAxis& axis, Index line, double step) {
  const double fraction = std::fmod(0.5 + step * static_cast<double>(line), 1.0);
  return axis.first + static_cast<Index>(fraction * static_cast<double>(axis.count));
}

// Levels on lines along `axis`, as [line][unknown], on every rank.
std::vector<double> probeLines(const Medium& medium, int axis, const std::vector<double>& levels) {
  const Slabs& slabs = medium.slabs();
  const MediumAxis &along = medium.axes[axis], &second = medium.axes[(axis + 1) % 3],
                   &third = medium.axes[(axis + 2) % 3];
  const Index lines = std::min(second.count * third.count,
                               std::max(Tuning::leastProbeLines, Tuning::probePointsPerAxis / along.count));
  std::vector<double> probed(lines * along.count);
  for (Index line = 0; line < lines; ++line) {
    Shape point{};
    point[(axis + 1) % 3] = scattered(second, line, std::sqrt(2.0));
    point[(axis + 2) % 3] = scattered(third, line, std::sqrt(3.0));
    for (Index i = 0; i < along.count; ++i) {
      point[axis] = along.first + i;
      if (!slabs.holds(point[2])) continue;
      const Index row = point[1] + slabs.shape()[1] * (point[2] - slabs.firstPlane());
      probed[line * along.count + i] = levels[point[0] + slabs.shape()[0] * row];
    }
  }
  reduceInPlace(slabs.comm(), MPI_SUM, probed);
  return probed;
}

// By knot, the mean of |change|^1.5 over `lag` steps, to the power 1 / 1.5. A plain mean overlooks small
// inclusions, and a root mean square overrates thin layers.
std::vector<double> changesOver(Index lag, const std::vector<double>& probed,
                                const std::vector<double>& positions, Index length, Index knots) {
  std::vector<double> sums(knots + 1), weights(knots + 1);
  for (Index first = 0; first < sizeOf(probed); first += length)
    for (Index i = first; i < first + length; ++i)
      for (const Index other : {std::max(i - lag, first), std::min(i + lag, first + length - 1)}) {
        const double change = std::abs(probed[other] - probed[i]);
        if (std::isnan(change)) continue;
        const auto below = static_cast<Index>(positions[i]);
        const double upper = positions[i] - static_cast<double>(below), powered = change * std::sqrt(change);
        sums[below] += (1 - upper) * powered, weights[below] += 1 - upper;
        sums[below + 1] += upper * powered, weights[below + 1] += upper;
      }
  for (Index knot = 0; knot < knots; ++knot)
    sums[knot] = weights[knot] > 0 ? std::pow(sums[knot] / weights[knot], 1 / 1.5) : 0;
  return sums;
}

}  // namespace

Roughness::Roughness(const Medium& medium, const std::vector<double>& levels,
                     const std::vector<double>& knots) {
  for (int axis = 0; axis < 3; ++axis) {
    const Index length = medium.axes[axis].count;
    if (length < 2) continue;
    const std::vector<double> probed = probeLines(medium, axis, levels);
    std::vector<double> positions(probed.size());
    std::transform(probed.begin(), probed.end(), positions.begin(),
                   [&](double level) { return positionAmong(knots, level); });
    AlongAxis& along = axes_.emplace_back(AlongAxis{medium.axes[axis].spacing(), {}});
    along.changes.resize(knots.size());
    for (Index lag = 1; lag < length; lag *= 2) {
      const std::vector<double> changes = changesOver(lag, probed, positions, length, sizeOf(knots));
      for (Index knot = 0; knot < sizeOf(knots); ++knot) along.changes[knot].push_back(changes[knot]);
    }
  }
}

double Roughness::change(Index knot, double distance) const {
  double largest = 0;
  for (const AlongAxis& along : axes_)
    largest = std::max(largest, valueAt(along.changes[knot], std::log2(distance / along.spacing)));
  return largest;
}

}  // namespace pseudodiff
