// Nodes and shifts chosen from the medium. docs/method.md gives the reasons and what each step gains.
#include "preconditioner/domain.hpp"
#include "preconditioner/knots.hpp"
#include "preconditioner/loss_nodes.hpp"
#include "preconditioner/roughness.hpp"
#include "preconditioner/symbol.hpp"
#include "support/huge_pages.hpp"

namespace pseudodiff {

namespace {

// A shift beta lets a node's waves travel 2 / (beta k). These set beta from what they meet on the way.
constexpr double shiftPerChange = 0.7;
constexpr double shiftPerSpread = 3;
constexpr double shiftPerRange = 0.06, largestRange = 0.7;
constexpr double shiftTimesOpenRadians = 10;
constexpr double largestUsefulShift = 0.3;
// In a domain of more radians than this, waves must travel further per iteration. More nodes and smaller
// shifts then pay.
constexpr double vastRadians = 1200;
// The shift also lowers Re k^2 by this share of itself.
constexpr double shiftLean = 0.25;
// What a node costs however coarse its grid is, relative to one on the operator's grid.
constexpr double fixedNodeCost = 0.03;
// Points where a PML's stretches add up to this belong wholly to the layer's node.
constexpr double deepStretch = 2.6;
constexpr double shallowDepth = 0.3;  // a PML that stays below this share of it gets no node
constexpr Complex layerShift(-0.6, 1.2), restShift(-0.3, 0.5);
// The ratio of the symbol's largest to its smallest value that single precision still serves.
constexpr double singleRange = 1e5;

struct Extents {
  double longest = 0;
  double shortestOpen = HUGE_VAL;
  double lowestSymbol = 0;
};

Extents extentsOf(const Medium& medium) {
  Extents extents;
  for (const MediumAxis& axis : medium.axes) {
    if (axis.weights.empty()) continue;
    extents.longest = std::max(extents.longest, axis.length());
    extents.lowestSymbol += axisSymbol(axis, spectralAxisOf(axis).angle(0), false);
    if (axis.isOpen()) extents.shortestOpen = std::min(extents.shortestOpen, axis.length());
  }
  return extents;
}

// Roughly the size of the node sum's grid, relative to the operator's.
double coarseShare(const Medium& medium, double wavenumber, const Settings& settings) {
  const double ppw = settings.coarsePpw.value_or(defaultCoarsePpw);
  double share = 1;
  for (const MediumAxis& axis : medium.axes)
    if (ppw > 0) share *= std::min(1.0, ppw * wavenumber * axis.spacing() / (2 * pi));
  return share;
}

// The mean distance from a knot to the levels that it serves.
double spreadAround(const std::vector<double>& knots, Index knot, const std::vector<LevelBin>& bins) {
  const Hats hat = Hats::at(knot);
  double share = 0, spread = 0;
  for (const LevelBin& bin : bins) {
    const double weight = hat(positionAmong(knots, bin.level)) * bin.share;
    share += weight, spread += weight * std::abs(bin.level - knots[knot]);
  }
  return share > 0 ? spread / share : 0;
}

// Loss and shift together, for each knot.
std::vector<double> wantedDamping(const Medium& medium, const LevelScale& scale, const MediumSurvey& survey,
                                  const std::vector<double>& knots, double openExtent, double vastness) {
  const Roughness roughness(medium, survey.levels, knots);
  const double forContrast = shiftPerRange *
                             std::min(largestRange, survey.bins.back().level - survey.bins.front().level) /
                             std::sqrt(vastness);
  std::vector<double> damping;
  for (Index knot = 0; knot < sizeOf(knots); ++knot) {
    const double k = std::sqrt(scale.size(scale.wavenumberSquared(knots[knot])));
    const double forLayers = std::min(1.0, shiftTimesOpenRadians / (k * openExtent));
    const double least =
        std::hypot(shiftPerSpread * spreadAround(knots, knot, survey.bins), forLayers, forContrast);
    // A node of very long waves needs a shift on the scale of its surroundings' k^2.
    const double surroundings = std::max(1.0, survey.meanWavenumberSquared.real() / (4 * k * k));
    double low = 1e-4, high = std::max(largestUsefulShift * surroundings, forLayers);
    while (high > 1.01 * low) {
      const double shift = std::sqrt(low * high), reach = 2 / (shift * k);
      const double change = (roughness.change(knot, reach) + roughness.change(knot, reach / 2)) / 2;
      (std::hypot(shiftPerChange * change, least) > shift ? low : high) = shift;
    }
    damping.push_back(std::max(high / std::sqrt(vastness), forLayers));
  }
  return damping;
}

// Deep in a PML nothing resonates, so one strongly damped node serves all speeds there.
void addLayerNode(const Medium& medium, const LevelScale& scale, Interpolation& result) {
  std::array<std::vector<double>, 3> depths;
  double deepest = 0;
  for (int axis = 0; axis < 3; ++axis) {
    depths[axis].resize(medium.slabs().shape()[axis]);
    for (Index i = 0; i < sizeOf(medium.axes[axis].stretch); ++i)
      deepest =
          std::max(deepest, depths[axis][i] = std::abs(medium.axes[axis].stretch[i].imag()) / deepStretch);
  }
  if (deepest < shallowDepth) return;
  std::vector<double>& positions = result.positions[alongLayer];
  positions = largeVector<double>(medium.slabs().localSize());
  medium.slabs().forEachPoint([&](Index local, const Shape& point) {
    positions[local] = std::min(1.0, depths[0][point[0]] + depths[1][point[1]] + depths[2][point[2]]);
  });
  for (Node& node : result.nodes) node.hats[alongLayer] = Hats::at(0);
  Node& layer = result.nodes.emplace_back(result.rest);
  layer.shift = scale.shift(layer.wavenumberSquared, layerShift);
  layer.hats[alongLayer] = Hats::at(1);
}

}  // namespace

Interpolation tunedInterpolation(const Medium& medium, const Settings& settings) {
  const Extents extents = extentsOf(medium);
  const double longestWave = std::pow(pi / extents.longest, 2);
  const LevelScale scale(medium, longestWave);
  MediumSurvey survey = surveyOf(medium, scale);
  // Without waves, or with one k^2 between walls, a single unshifted node is symmetric and all but exact.
  const bool waves = scale.wavenumberSquared(survey.highestLevel) > extents.lowestSymbol + longestWave;
  const bool plain = std::isinf(extents.shortestOpen) && (!waves || survey.uniform);
  const double wavenumber = std::sqrt(scale.size(scale.wavenumberSquared(survey.bins.back().level)));
  const double vastness = std::max(1.0, wavenumber * extents.longest / vastRadians);
  const double nodeCost = (coarseShare(medium, wavenumber, settings) + fixedNodeCost) / (vastness * vastness);
  const std::vector<double> knots =
      chooseKnots(survey.bins, plain ? settings.nodes.value_or(1) : settings.nodes, nodeCost);
  const std::vector<double> damping =
      plain ? std::vector<double>(knots.size())
            : wantedDamping(medium, scale, survey, knots, extents.shortestOpen, vastness);

  Interpolation result;
  result.speedNodes = sizeOf(knots);
  result.rest.wavenumberSquared = survey.meanWavenumberSquared;
  result.rest.shift = scale.shift(result.rest.wavenumberSquared, restShift);
  if (waves && knots.back() > 0)
    result.shortestWavelength = 2 * pi / std::sqrt(scale.wavenumberSquared(knots.back()));
  if (knots.size() > 1) {
    for (double& level : survey.levels) level = positionAmong(knots, level);
    result.positions[alongSpeed] = std::move(survey.levels);
  }
  const bool oneSymbol = plain || settings.nodes == 1;
  result.nodes =
      nodesOverLoss(medium, scale, knots, oneSymbol ? std::vector<double>{0} : lossKnotsOf(survey), result);

  result.needsDouble = plain;
  for (Node& node : result.nodes) {
    const auto knot = static_cast<Index>(std::max(0.0, node.hats[alongSpeed].low));
    const double loss = scale.loss(node.wavenumberSquared);
    const double shift =
        givenShift(settings, knot, sizeOf(knots)).value_or(plain ? 0 : std::max(0.0, damping[knot] - loss));
    node.shift = scale.shift(node.wavenumberSquared, Complex(-shiftLean, 1) * shift);
    result.needsDouble |=
        symbolUnit(medium) > singleRange * (shift + loss) * scale.size(node.wavenumberSquared.real());
  }
  if (result.nodes.size() > 1) addLayerNode(medium, scale, result);
  return result;
}

}  // namespace pseudodiff
