// Quantiles of positive values on all ranks, to half a percent.
#pragma once

#include <algorithm>
#include <cmath>
#include <numeric>

#include "support/numbers.hpp"

namespace pseudodiff {

class Quantiles {
 public:
  // Values that are not positive count as 0.
  void add(double value, double weight) {
    const double bin = value > 0 ? std::clamp(binsPerOctave * std::log2(value) + middle, 1.0, 2 * middle) : 0;
    weights_[std::lround(bin)] += weight;
  }

  // Collective. The value that `share` of the weight lies below.
  double at(MPI_Comm comm, double share) const {
    std::vector<double> below = weights_;
    reduceInPlace(comm, MPI_SUM, below);
    std::partial_sum(below.begin(), below.end(), below.begin());
    const auto bin = std::lower_bound(below.begin(), below.end(), share * below.back()) - below.begin();
    return bin == 0 ? 0 : std::exp2((static_cast<double>(bin) - middle) / binsPerOctave);
  }

 private:
  // They span 2^-128 to 2^128, which holds lengths and k^2 in any unit.
  static constexpr double binsPerOctave = 64, middle = 128 * binsPerOctave;

  std::vector<double> weights_ = std::vector<double>(2 * static_cast<Index>(middle) + 1);
};

}  // namespace pseudodiff
