#include "tuning/knots.hpp"

#include <algorithm>

#include "tuning/constants.hpp"
#include "tuning/interpolation.hpp"

namespace pseudodiff {

namespace {

// The error of interpolating between knots, and of holding the last knot's value beyond it.
class KnotErrors {
 public:
  explicit KnotErrors(const std::vector<LevelBin>& bins) : bins_(bins) {
    double total = 0;
    for (const LevelBin& bin : bins)
      total += weights_.emplace_back(std::pow(bin.share, Tuning::shareExponent));
    for (double& weight : weights_) weight /= total;
  }

  double between(Index low, Index high) const {
    double sum = 0;
    for (Index i = low + 1; i < high; ++i) sum += weights_[i] * distance(i, low) * distance(i, high);
    return sum;
  }

  double beyond(Index knot, Index first, Index end) const {
    double sum = 0;
    for (Index i = first; i < end; ++i)
      sum += weights_[i] * distance(i, knot) *
             (Tuning::errorBeyondKnot + Tuning::errorBeyondKnotSquared * distance(i, knot));
    return sum;
  }

 private:
  double distance(Index a, Index b) const { return std::abs(bins_[a].level - bins_[b].level); }

  const std::vector<LevelBin>& bins_;
  std::vector<double> weights_;
};

// The best knots that end at some bin, and their error up to there.
struct Chain {
  double error = HUGE_VAL;
  std::vector<double> knots;
};

}  // namespace

std::vector<double> chooseKnots(const std::vector<LevelBin>& bins, std::optional<int> count,
                                double nodeCost) {
  const Index size = sizeOf(bins);
  if (count.value_or(0) > size)
    return evenlySpaced(bins.front().level,
                        std::max(bins.back().level, bins.front().level + Tuning::leastKnotRange), *count);

  const KnotErrors errors(bins);
  std::vector<double> gaps(size * size);
  std::vector<Chain> chains;
  for (Index high = 0; high < size; ++high) {
    chains.push_back({errors.beyond(high, 0, high), {bins[high].level}});
    for (Index low = 0; low < high; ++low) gaps[high * size + low] = errors.between(low, high);
  }
  Chain best;
  const double cost = Tuning::errorPerNodeCost * nodeCost;
  for (int knots = 1; knots <= count.value_or(Tuning::maxAutomaticKnots); ++knots) {
    // Downwards, so that shorter chains are read before they are replaced.
    for (Index last = size - 1; last >= 0; --last) {
      const double total = chains[last].error + errors.beyond(last, last + 1, size) + knots * cost;
      if (total < best.error && count.value_or(knots) == knots) best = {total, chains[last].knots};
      Chain longer;
      for (Index before = 0; before < last; ++before)
        if (const double error = chains[before].error + gaps[last * size + before]; error < longer.error)
          longer = {error, chains[before].knots};
      longer.knots.push_back(bins[last].level);
      chains[last] = longer;
    }
  }
  return best.knots;
}

}  // namespace pseudodiff
