#include "operator/stencil.hpp"

#include <algorithm>
#include <cmath>

#include "support/numbers.hpp"

namespace pseudodiff {

std::vector<double> staggeredWeights(int order) {
  // Lagrange's formula, as an interpolation to zero in the squared distance.
  std::vector<double> weights(order / 2);
  for (int j = 0; j < order / 2; ++j) {
    const double width = 2 * j + 1;
    weights[j] = 1 / width;
    for (int other = 1; other < order; other += 2)
      if (other != 2 * j + 1) weights[j] *= other * other / (other * other - width * width);
  }
  return weights;
}

// The difference makes 2 sin(theta / 2) P(s) of a phase step theta, where s = sin^2(theta / 2) and the
// weights set the polynomial P. It is made exact at Chebyshev points of s, moved so that the first is 0.
std::vector<double> fittedWeights(int order, double band) {
  // In a narrower band the fit would lose more to rounding than it gains. No grid carries a wider one well.
  constexpr double narrowestBand = 0.3, widestBand = 0.8 * pi;
  if (band < narrowestBand) return staggeredWeights(order);
  const int radius = order / 2;
  const auto angle = [radius](int i) { return pi * (i + 0.5) / radius; };
  const auto squaredSine = [](double theta) { return std::pow(std::sin(theta / 2), 2); };
  std::vector<double> exactAt(radius);
  for (int i = 1; i < radius; ++i)
    exactAt[i] = squaredSine(std::min(band, widestBand)) * (std::cos(angle(0)) - std::cos(angle(i))) /
                 (std::cos(angle(0)) + 1);
  const auto polynomial = [&](double s) {
    double sum = 0;
    for (const double node : exactAt) {
      double term = node > 0 ? std::asin(std::sqrt(node)) / std::sqrt(node) : 1;
      for (const double other : exactAt)
        if (other != node) term *= (s - other) / (node - other);
      sum += term;
    }
    return sum;
  };
  // The weights are the coefficients of its series in sin((j + 1/2) theta).
  std::vector<double> weights(radius);
  for (int i = 0; i < radius; ++i)
    for (int j = 0; j < radius; ++j)
      weights[j] += 2 * std::sin(angle(i) / 2) * polynomial(squaredSine(angle(i))) *
                    std::sin((j + 0.5) * angle(i)) / radius;
  return weights;
}

std::vector<double> laplacianWeights(const std::vector<double>& staggered) {
  const int order = 2 * static_cast<int>(staggered.size());
  std::vector<double> taps(staggered.rbegin(), staggered.rend());
  for (double& tap : taps) tap = -tap;
  taps.insert(taps.end(), staggered.begin(), staggered.end());
  std::vector<double> weights(order - 1);
  for (int lag = 1; lag < order; ++lag)
    for (int i = 0; i + lag < order; ++i) weights[lag - 1] -= taps[i] * taps[i + lag];
  return weights;
}

}  // namespace pseudodiff
