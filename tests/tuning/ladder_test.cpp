#include "tuning/ladder.hpp"

#include <catch2/catch.hpp>
#include <cmath>

namespace pseudodiff::testing {

namespace {

// Seconds are iterations of the first rung.
class MadeUpLadder {
 public:
  MadeUpLadder(std::vector<Rung> rungs, std::optional<double> secondsOfFactors) : seconds_(secondsOfFactors) {
    for (Rung& rung : rungs) ladder.add(std::move(rung));
    ladder.stepOnto(0, 1);
  }

  // The residual falls by `factor` in each iteration. Gives the iteration at which the rung is left, and for
  // which; -1 for none.
  std::pair<Index, Index> solveAtPace(double factor, Index most = 2000) {
    const auto appraise = [&](Index) {
      return seconds_ ? std::optional(DirectCost{*seconds_, 0, 0}) : std::nullopt;
    };
    std::vector<double> residuals{1};
    while (residuals.back() > goal && sizeOf(residuals) <= most) {
      residuals.push_back(factor * residuals.back());
      if (const std::optional<Index> next = ladder.judge(Trend(residuals, goal, false), false, appraise)) {
        ladder.stepOnto(*next, 1);
        return {sizeOf(residuals) - 1, *next};
      }
    }
    return {sizeOf(residuals) - 1, -1};
  }

  Ladder ladder;

 private:
  static constexpr double goal = 1e-6;
  std::optional<double> seconds_;
};

const Rung firstRung{"first"}, secondRung{"second"}, directRung{"direct", Rung::Kind::direct};

}  // namespace

TEST_CASE("A trend follows the least residual of the later half, and passes over NaN") {
  const Trend trend({1, 1e-2, 1e-2, 5, 1e-4, NAN}, 1e-8, false);
  CHECK(trend.shareLeft == Approx(1e-4));
  CHECK(trend.iterationsLeft() == Approx(6));
  CHECK(std::isinf(Trend({1, 2, 3}, 1e-8, false).iterationsLeft()));
}

TEST_CASE("Factors take over from a slow plan, but not from a quick one or at any price") {
  CHECK(MadeUpLadder({firstRung, directRung}, 1).solveAtPace(0.7).second == -1);
  CHECK(MadeUpLadder({firstRung, directRung}, 1e4).solveAtPace(0.95).second == -1);
  CHECK(MadeUpLadder({firstRung, directRung}, {}).solveAtPace(0.999).second == -1);
  const auto [iteration, next] = MadeUpLadder({firstRung, secondRung, directRung}, 100).solveAtPace(0.93);
  CHECK(next == 2);
  CHECK((iteration >= 20 && iteration <= 50));
}

TEST_CASE("Hopeless plans are each tried once, and the least bad one stays") {
  MadeUpLadder made({firstRung, secondRung, {"third"}, directRung}, {});
  CHECK(made.solveAtPace(0.99) == std::pair<Index, Index>{12, 1});
  CHECK(made.solveAtPace(0.98).second == 2);
  CHECK(made.solveAtPace(1).second == 1);
  CHECK(made.solveAtPace(1).second == -1);
}

TEST_CASE("A promising variation comes before factors, and falls with the sweeps that it varies") {
  const std::vector<Rung> rungs{firstRung, {"varied", Rung::Kind::promising}, secondRung, directRung};
  CHECK(MadeUpLadder(rungs, 1).solveAtPace(0.9).second == 1);
  Ladder ladder = MadeUpLadder(rungs, 1).ladder;
  CHECK(ladder.afterFailureOf(0) == 2);
  CHECK(ladder.afterFailureOf(2) == 3);
  CHECK_FALSE(ladder.afterFailureOf(3));
}

}  // namespace pseudodiff::testing
