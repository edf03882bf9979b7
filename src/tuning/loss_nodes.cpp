#include "tuning/loss_nodes.hpp"

#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

// Sums over the points, weighted by a node's hats.
struct Moments {
  double weight = 0, loss = 0, level = 0;

  void add(const Moments& other) { weight += other.weight, loss += other.loss, level += other.level; }
};

// As [loss knot][speed knot], with a spare knot at the end of both.
std::vector<std::vector<Moments>> momentsOf(const Medium& medium, const LevelScale& scale,
                                            const std::vector<double>& speedKnots,
                                            const std::vector<double>& lossKnots,
                                            Interpolation& interpolation) {
  const Index width = sizeOf(speedKnots) + 1;
  const std::vector<double>& speeds = interpolation.positions[alongSpeed];
  std::vector<double>& losses = interpolation.positions[alongLoss];
  if (lossKnots.size() > 1) losses.resize(medium.slabs().localSize());
  std::vector<double> sums(2 * width * (lossKnots.size() + 1));
  medium.forEachUnknown([&](Index local) {
    const double loss = scale.loss(medium.wavenumberSquared[local]);
    const double across = speeds.empty() ? 0 : speeds[local];
    const double up = losses.empty() ? 0 : losses[local] = positionAmong(lossKnots, loss);
    const auto left = static_cast<Index>(across), below = static_cast<Index>(up);
    for (Index row = below; row < below + (losses.empty() ? 1 : 2); ++row)
      for (const Index column : {left, left + 1}) {
        const double weight = Hats::at(row)(up) * Hats::at(column)(across);
        sums[2 * (row * width + column)] += weight;
        sums[2 * (row * width + column) + 1] += weight * loss;
      }
  });
  reduceInPlace(medium.slabs().comm(), MPI_SUM, sums);
  std::vector<std::vector<Moments>> moments(lossKnots.size());
  for (Index row = 0; row < sizeOf(lossKnots); ++row)
    for (Index column = 0; column < width - 1; ++column) {
      const double* sum = &sums[2 * (row * width + column)];
      moments[row].push_back({sum[0], sum[1], sum[0] * speedKnots[column]});
    }
  return moments;
}

}  // namespace

std::vector<double> lossKnotsOf(const MediumSurvey& survey) {
  const double low = std::log(std::max(survey.leastLoss, 0.0) + Tuning::lossOffset);
  const double high = std::log(std::max(survey.mostLoss, 0.0) + Tuning::lossOffset);
  std::vector<double> knots = evenlySpaced(
      low, high, std::min(Tuning::maxLossKnots, 1 + static_cast<int>((high - low) / Tuning::lossStep)));
  for (double& knot : knots) knot = std::exp(knot) - Tuning::lossOffset;
  return knots;
}

std::vector<Node> nodesOverLoss(const Medium& medium, const LevelScale& scale,
                                const std::vector<double>& speedKnots, const std::vector<double>& lossKnots,
                                Interpolation& interpolation) {
  const auto moments = momentsOf(medium, scale, speedKnots, lossKnots, interpolation);
  std::vector<Node> nodes;
  for (Index row = 0; row < sizeOf(lossKnots); ++row) {
    const double reach = row == 0 ? 0 : Tuning::levelsPerLoss * lossKnots[row];
    for (Index first = 0, last = 0; first < sizeOf(speedKnots); first = ++last) {
      Moments sum = moments[row][first];
      while (last + 1 < sizeOf(speedKnots) && speedKnots[last + 1] - speedKnots[first] < reach)
        sum.add(moments[row][++last]);
      if (sum.weight == 0) continue;
      const double k2 = scale.wavenumberSquared(sum.level / sum.weight);
      Node& node = nodes.emplace_back();
      node.wavenumberSquared = k2 + scale.shift(k2, {0, sum.loss / sum.weight});
      node.hats[alongSpeed] = {static_cast<double>(first), static_cast<double>(last)};
      node.hats[alongLoss] = Hats::at(row);
    }
  }
  // Straight from the medium, a lone node is exact to the last bit, which a null space needs.
  if (nodes.size() == 1) nodes[0].wavenumberSquared = interpolation.rest.wavenumberSquared;
  return nodes;
}

}  // namespace pseudodiff
