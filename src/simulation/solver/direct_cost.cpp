#include "simulation/solver/direct_cost.hpp"

#include <cmath>

#include "simulation/common/ranks.hpp"

namespace helmholtz {

namespace {

// Costs for each point, fitted to runs of MUMPS on Marmousi II with 9,000 to 216,000 points at orders 2, 4
// and
// 8. Times are in iterations of the sweeps. `reach` is that of the stencil, and `side` the root of the
// points.
double factoringTime(double reach, double side) { return 75 + 0.067 * std::pow(reach, 2.55) * side; }
double substitutingTime(double reach) { return 10 + 0.3 * reach * reach; }
double factorBytes(double reach, double side) { return 300 * std::pow(reach, 1.55) * std::log(side); }

// The fits are good to about a fifth, and a wrong choice of the direct solver costs memory too.
constexpr double doubtOfFits = 1.3;
// Threads take a shot each, whereas ranks sweep from two ends at most.
constexpr double gainOfThread = 0.85, gainOfRanks = 1.6;

}  // namespace

bool directSolverWins(const SourceGrid& grid, int order, const RemainingShots& remaining, double spareBytes) {
  const auto points = static_cast<double>(grid.axes[0].size * grid.axes[1].size);
  const auto shots = static_cast<double>(remaining.shots);
  const double reach = order - 1, side = std::sqrt(points), ranks = ranksIn(grid.comm);
  if (doubtOfFits * points * factorBytes(reach, side) > spareBytes) return false;
  const double gain =
      ranks > 1 ? gainOfRanks : std::max(1.0, gainOfThread * std::min<double>(remaining.threads, shots));
  const double direct = (factoringTime(reach, side) + shots * substitutingTime(reach)) / std::sqrt(ranks);
  return doubtOfFits * direct < shots * remaining.iterations / gain;
}

}  // namespace helmholtz
