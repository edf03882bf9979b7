#include "tuning/interpolation.hpp"

#include "support/vectorised.hpp"

namespace pseudodiff {

namespace {

PSEUDODIFF_VECTORISED void multiplyByHats(double* weights, Hats hats, const double* positions, Index count) {
#pragma omp simd
  for (Index i = 0; i < count; ++i) weights[i] *= hats(positions[i]);
}

}  // namespace

void Interpolation::weigh(const Node& node, Index first, Index count, double* weights) const {
  std::fill_n(weights, count, 1);
  for (int along = 0; along < coordinateCount; ++along)
    if (!positions[along].empty()) multiplyByHats(weights, node.hats[along], &positions[along][first], count);
}

double positionAmong(const std::vector<double>& knots, double value) {
  if (!(value > knots.front())) return 0;
  if (value >= knots.back()) return static_cast<double>(knots.size() - 1);
  const auto above = std::upper_bound(knots.begin(), knots.end(), value);
  return static_cast<double>(above - knots.begin()) - (*above - value) / (*above - *(above - 1));
}

std::vector<double> evenlySpaced(double low, double high, int count) {
  std::vector<double> values(count, low);
  for (int i = 1; i < count; ++i) values[i] += (high - low) * i / (count - 1);
  return values;
}

std::optional<double> givenShift(const Settings& settings, Index node, Index count) {
  if (settings.shifts.empty()) return std::nullopt;
  if (settings.shifts.size() == 1) return settings.shifts[0];
  require(sizeOf(settings.shifts) == count, PETSC_ERR_ARG_INCOMP, settings.option("shift"), " lists ",
          settings.shifts.size(), " shifts for ", count, " nodes. Give one shift, or one per node of ",
          settings.option("nodes"), ".");
  return settings.shifts[node];
}

}  // namespace pseudodiff
