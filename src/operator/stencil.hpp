// Staggered differences of order 2 to 8.
#pragma once

#include <vector>

namespace pseudodiff {

inline constexpr int maxRadius = 4;

// h f'(x) ~ sum over j of w[j] (f(x + (j + 1/2) h) - f(x - (j + 1/2) h)), with order / 2 weights.
std::vector<double> staggeredWeights(int order);

// The same, fitted to all waves of up to `band` radians per step in place of the longest ones. At 6 points
// per wavelength, order 8 then errs 70 times less. A band of 0 gives the weights above.
std::vector<double> fittedWeights(int order, double band);

// Two such differences have the symbol -(sum over j >= 1 of w[j - 1] 4 sin^2(j theta / 2)) / h^2.
std::vector<double> laplacianWeights(const std::vector<double>& staggered);
inline std::vector<double> laplacianWeights(int order) { return laplacianWeights(staggeredWeights(order)); }

}  // namespace pseudodiff
