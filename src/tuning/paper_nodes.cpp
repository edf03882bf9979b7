// The nodes as published: equidistant in c, with more along the complex speed of the absorbing layer.
#include "tuning/interpolation.hpp"

namespace pseudodiff {

namespace {

// As published.
constexpr int paperNodeCount = 8;
constexpr int paperLayerNodeCount = 3;
// Enough to tell apart the speeds of any smooth medium.
constexpr int dampingBins = 1024;

// A point in the paper's terms: gamma = speed (1 - i zeta), and mass = omega^2 + i omega a.
struct PaperPoint {
  double speed, zeta;
  Complex mass;
};

PaperPoint paperPoint(const Medium& medium, Index local) {
  const Complex squared = medium.speedSquared(local), gamma = std::sqrt(squared);
  return {gamma.real(), -gamma.imag() / gamma.real(), squared * medium.wavenumberSquared[local]};
}

// The paper's medium is uniform outside a bounded region, so the grid's first unknown shows the background.
PaperPoint backgroundPoint(const Medium& medium) {
  const Slabs& slabs = medium.slabs();
  std::vector<double> parts(3);
  if (slabs.holds(medium.axes[2].first)) {
    const Index line = medium.axes[1].first + slabs.shape()[1] * (medium.axes[2].first - slabs.firstPlane());
    const PaperPoint point = paperPoint(medium, medium.axes[0].first + slabs.shape()[0] * line);
    parts = {point.speed, point.mass.real(), point.mass.imag()};
  }
  reduceInPlace(slabs.comm(), MPI_SUM, parts);
  return {parts[0], 0, {parts[1], parts[2]}};
}

// The mass as a function of the speed: the medium's mean at each speed that occurs, and linear between.
class DampingCurve {
 public:
  DampingCurve(const Medium& medium, double slowest, double fastest) {
    std::vector<double> sums(4 * dampingBins);
    const double binsPerSpeed = fastest > slowest ? (dampingBins - 1) / (fastest - slowest) : 0;
    medium.forEachUnknown([&](Index local) {
      const PaperPoint point = paperPoint(medium, local);
      double* bin = &sums[4 * std::lround((point.speed - slowest) * binsPerSpeed)];
      bin[0] += 1, bin[1] += point.speed, bin[2] += point.mass.real(), bin[3] += point.mass.imag();
    });
    reduceInPlace(medium.slabs().comm(), MPI_SUM, sums);
    for (const double* bin = sums.data(); bin < sums.data() + sums.size(); bin += 4) {
      if (bin[0] == 0) continue;
      speeds_.push_back(bin[1] / bin[0]);
      masses_.emplace_back(bin[2] / bin[0], bin[3] / bin[0]);
    }
  }

  Complex massAt(double speed) const { return valueAt(masses_, positionAmong(speeds_, speed)); }

 private:
  std::vector<double> speeds_;
  std::vector<Complex> masses_;
};

// q = 1 / (mass - gamma^2 |xi|^2)
Node paperNode(Complex gamma, Complex mass, Hats speed, Hats layer) {
  return {mass / (gamma * gamma), 0, 1.0 / (gamma * gamma), {speed, {}, layer}};
}

}  // namespace

Interpolation paperInterpolation(const Medium& medium, const Settings& settings) {
  std::vector<double> maxima{-HUGE_VAL, 0, 0};  // of -speed, speed and zeta
  medium.forEachUnknown([&](Index local) {
    const PaperPoint point = paperPoint(medium, local);
    maxima[0] = std::max(maxima[0], -point.speed);
    maxima[1] = std::max(maxima[1], point.speed);
    maxima[2] = std::max(maxima[2], point.zeta);
  });
  reduceInPlace(medium.slabs().comm(), MPI_MAX, maxima);
  const double slowest = -maxima[0], fastest = maxima[1];
  require(std::isfinite(fastest), PETSC_ERR_SUP,
          "The paper's method needs waves, and k^2 is not positive everywhere. Use ",
          settings.option("variant"), " tuned.");

  const int count = settings.nodes.value_or(paperNodeCount);
  const int layerCount = maxima[2] > 0 ? settings.layerNodes.value_or(paperLayerNodeCount) : 0;
  const PaperPoint background = backgroundPoint(medium);
  const std::vector<double> speeds =
      count > 1 && fastest > slowest ? evenlySpaced(slowest, fastest, count) : std::vector{background.speed};
  const std::vector<double> zetas = evenlySpaced(0, maxima[2], layerCount + 1);
  const DampingCurve damping(medium, slowest, fastest);

  Interpolation result;
  for (Index m = 0; m < sizeOf(speeds); ++m) {
    Node node = paperNode(speeds[m], speeds.size() > 1 ? damping.massAt(speeds[m]) : background.mass,
                          Hats::at(m), Hats::at(0));
    const double shift = givenShift(settings, sizeOf(speeds) - 1 - m, sizeOf(speeds)).value_or(0);
    node.shift = {0, medium.lossSign() * shift * node.wavenumberSquared.real()};
    result.nodes.push_back(node);
  }
  for (int m = 1; m <= layerCount; ++m)
    result.nodes.push_back(
        paperNode(background.speed * Complex(1, -zetas[m]), background.mass, {}, Hats::at(m)));

  if (speeds.size() > 1) result.positions[alongSpeed].resize(medium.slabs().localSize());
  if (layerCount > 0) result.positions[alongLayer].resize(medium.slabs().localSize());
  medium.forEachUnknown([&](Index local) {
    const PaperPoint point = paperPoint(medium, local);
    if (speeds.size() > 1) result.positions[alongSpeed][local] = positionAmong(speeds, point.speed);
    if (layerCount > 0) result.positions[alongLayer][local] = positionAmong(zetas, point.zeta);
  });
  result.speedNodes = sizeOf(speeds);
  result.rest = result.nodes.front();
  result.shortestWavelength = 2 * pi / std::sqrt(result.rest.wavenumberSquared).real();
  result.needsDouble = true;
  return result;
}

}  // namespace pseudodiff
