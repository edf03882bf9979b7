// Nodes and shifts chosen from the medium. docs/method.md gives the reasons and what each step gains.
#include "support/huge_pages.hpp"
#include "tuning/constants.hpp"
#include "tuning/knots.hpp"
#include "tuning/loss_nodes.hpp"
#include "tuning/roughness.hpp"

namespace pseudodiff {

namespace {

// Roughly the size of the node sum's grid, relative to the operator's.
double coarseShare(const Medium& medium, double wavenumber, const Settings& settings) {
  const double ppw = settings.coarsePpw.value_or(Tuning::coarsePpw);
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
std::vector<double> wantedDamping(const Medium& medium, const MediumSurvey& survey,
                                  const std::vector<double>& knots, double openExtent, double vastness,
                                  Reasons& reasons) {
  const Roughness roughness(medium, survey.levels, knots);
  const double forContrast =
      Tuning::shiftPerRange * std::min(Tuning::largestRange, survey.levelSpan()) / std::sqrt(vastness);
  std::vector<double> damping;
  for (Index knot = 0; knot < sizeOf(knots); ++knot) {
    const double k = survey.wavenumberAt(knots[knot]);
    const double forLayers = std::min(1.0, Tuning::shiftTimesOpenRadians / (k * openExtent));
    const double forSpread = Tuning::shiftPerSpread * spreadAround(knots, knot, survey.bins);
    const double least = std::hypot(forSpread, forLayers, forContrast);
    const double surroundings =
        std::max(1.0, survey.meanWavenumberSquared.real() / (Tuning::longWaveRatio * k * k));
    double low = Tuning::leastShift, high = std::max(Tuning::largestUsefulShift * surroundings, forLayers);
    while (high > Tuning::shiftPrecision * low) {
      const double shift = std::sqrt(low * high), reach = 2 / (shift * k);
      const double change = (roughness.change(knot, reach) + roughness.change(knot, reach / 2)) / 2;
      (std::hypot(Tuning::shiftPerChange * change, least) > shift ? low : high) = shift;
    }
    damping.push_back(std::max(high / std::sqrt(vastness), forLayers));
    reasons.push_back(joined("damping at k = ", k, ": ", damping.back(), ", because the open ends ask for ",
                             forLayers, ", the spread for ", forSpread, ", the contrast for ", forContrast,
                             " and roughness for the rest"));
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
      deepest = std::max(
          deepest, depths[axis][i] = std::abs(medium.axes[axis].stretch[i].imag()) / Tuning::deepStretch);
  }
  if (deepest < Tuning::shallowDepth) return;
  std::vector<double>& positions = result.positions[alongLayer];
  positions = largeVector<double>(medium.slabs().localSize());
  medium.slabs().forEachPoint([&](Index local, const Shape& point) {
    positions[local] = std::min(1.0, depths[0][point[0]] + depths[1][point[1]] + depths[2][point[2]]);
  });
  for (Node& node : result.nodes) node.hats[alongLayer] = Hats::at(0);
  Node& layer = result.nodes.emplace_back(result.rest);
  layer.shift = scale.shift(layer.wavenumberSquared, Tuning::layerShift);
  layer.hats[alongLayer] = Hats::at(1);
}

}  // namespace

Interpolation tunedInterpolation(const Medium& medium, MediumSurvey survey, const Settings& settings,
                                 Reasons& reasons) {
  const Extents& extents = survey.extents;
  const LevelScale& scale = survey.scale;
  // Without waves, or with one k^2 between walls, a single unshifted node is symmetric and all but exact.
  const bool plain = std::isinf(extents.shortestOpen) && (!survey.waves || survey.uniform);
  const double wavenumber = survey.largestWavenumber();
  const double vastness = std::max(1.0, wavenumber * extents.longest / Tuning::vastRadians);
  const double nodeCost =
      (coarseShare(medium, wavenumber, settings) + Tuning::fixedNodeCost) / (vastness * vastness);
  const std::vector<double> knots =
      chooseKnots(survey.bins, plain ? settings.nodes.value_or(1) : settings.nodes, nodeCost);
  const std::vector<double> damping =
      plain ? std::vector<double>(knots.size())
            : wantedDamping(medium, survey, knots, extents.shortestOpen, vastness, reasons);

  Interpolation result;
  result.speedNodes = sizeOf(knots);
  result.rest.wavenumberSquared = survey.meanWavenumberSquared;
  result.rest.shift = scale.shift(result.rest.wavenumberSquared, Tuning::restShift);
  if (survey.waves && knots.back() > 0)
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
    node.shift = scale.shift(node.wavenumberSquared, Complex(-Tuning::shiftLean, 1) * shift);
    result.needsDouble |= medium.symbolUnit() >
                          Tuning::singleRange * (shift + loss) * scale.size(node.wavenumberSquared.real());
  }
  const Index mediumNodes = sizeOf(result.nodes);
  if (mediumNodes > 1) addLayerNode(medium, scale, result);

  const double range = std::exp(survey.levelSpan());
  noted(reasons, "nodes along the speed",
        Choice<Index>{sizeOf(knots),
                      settings.nodes ? settings.given("nodes")
                      : plain        ? "without waves, or in a uniform closed medium, one is enough"
                              : joined("k spans a factor of ", range, " and a node costs ", nodeCost)});
  if (mediumNodes > sizeOf(knots))
    reasons.push_back(joined("nodes along the loss: ", mediumNodes - sizeOf(knots),
                             " more, because Im k^2 / |k^2| goes from ", survey.leastLoss, " to ",
                             survey.mostLoss));
  if (sizeOf(result.nodes) > mediumNodes)
    reasons.emplace_back("node for the PML: yes, because its stretch is strong");
  if (!settings.shifts.empty()) reasons.push_back("shifts: as given, because " + settings.given("shift"));
  return result;
}

}  // namespace pseudodiff
