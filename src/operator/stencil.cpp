#include "operator/stencil.hpp"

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

std::vector<double> laplacianWeights(int order) {
  const std::vector<double> half = staggeredWeights(order);
  std::vector<double> taps(half.rbegin(), half.rend());
  for (double& tap : taps) tap = -tap;
  taps.insert(taps.end(), half.begin(), half.end());
  std::vector<double> weights(order - 1);
  for (int lag = 1; lag < order; ++lag)
    for (int i = 0; i + lag < order; ++i) weights[lag - 1] -= taps[i] * taps[i + lag];
  return weights;
}

}  // namespace pseudodiff
