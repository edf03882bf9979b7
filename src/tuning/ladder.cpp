#include "tuning/ladder.hpp"

#include <algorithm>
#include <cmath>
#include <utility>

#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

bool hasNotStarted(const Trend& trend) {
  return trend.iterations >= Tuning::iterationsToStart && trend.shareLeft > Tuning::shareLeftByNoStart;
}

bool isHopeless(const Trend& trend, bool isLast, bool mayStartSlowly) {
  if (isLast) return trend.iterationsLeft() > Tuning::hopelessIterations;
  return (hasNotStarted(trend) && !mayStartSlowly) ||
         (trend.iterations >= Tuning::iterationsToGiveUp &&
          trend.iterationsLeft() > Tuning::hopelessTimesSpent * trend.iterations);
}

}  // namespace

Trend::Trend(const std::vector<double>& residuals, double goal, bool ofTrial) : isTrial(ofTrial) {
  // A NaN never counts as the least.
  const auto leastUpTo = [&](Index last) {
    return *std::min_element(residuals.begin(), residuals.begin() + last + 1);
  };
  const Index last = sizeOf(residuals) - 1, half = last / 2;
  iterations = static_cast<double>(last);
  shareLeft = leastUpTo(last) / residuals[0];
  nepersToGo = std::log(leastUpTo(last) / goal);
  if (last > 0) fall = std::log(leastUpTo(half) / leastUpTo(last)) / static_cast<double>(last - half);
}

void Ladder::stepOnto(Index rung, double secondsOfIteration) {
  hasTurnedBack_ = hasTurnedBack_ || rungs_[rung].isTried;
  rungs_[current_ = rung].isTried = true;
  secondsOfIteration_ = secondsOfIteration;
  secondsBefore_ += std::exchange(secondsOnCurrent_, 0);
}

std::optional<Index> Ladder::firstUntried(bool direct) const {
  for (Index rung = 0; rung < sizeOf(rungs_); ++rung)
    if (rungs_[rung].isDirect() == direct && !rungs_[rung].isTried) return rung;
  return {};
}

std::optional<Index> Ladder::quickestTried() const {
  const auto rankOf = [&](Index rung) {
    return std::pair(!rungs_[rung].hasStarted, rungs_[rung].secondsPerNeper);
  };
  std::optional<Index> best;
  for (Index rung = 0; rung < sizeOf(rungs_); ++rung)
    if (rungs_[rung].isTried && !rungs_[rung].hasFailed && (!best || rankOf(rung) < rankOf(*best)))
      best = rung;
  return best;
}

std::optional<Index> Ladder::afterFailureOf(Index rung) {
  rungs_[rung].isTried = rungs_[rung].hasFailed = true;
  for (Index next = rung + 1; next < sizeOf(rungs_) && rungs_[next].isVariation(); ++next)
    rungs_[next].isTried = rungs_[next].hasFailed = true;
  const std::optional<Index> other = firstUntried(false), quickest = quickestTried();
  if (other && !rungs_[rung].isDirect()) return other;
  return quickest ? quickest : firstUntried(true);
}

// After a trial the host starts afresh, and its restarts make a long solve longer still.
double Ladder::secondsWithout(const Trend& trend, const Rung& rung) const {
  const double left = trend.nepersToGo * rung.secondsPerNeper;
  if (!trend.isTrial) return left;
  return (secondsOnCurrent_ + left) *
         std::clamp(trend.iterationsInAll() / Tuning::fewEnoughIterations, 1.0, Tuning::mostLossToRestarts);
}

// The forecast is a poor one. So factors wait until much of their cost has gone into iterations, and a wrong
// choice then takes not much over twice as long as the right one.
bool Ladder::isTimeFor(double secondsOfFactors, bool insteadOfTry) const {
  const double spent =
      secondsBefore_ + secondsOnCurrent_ + (insteadOfTry ? Tuning::iterationsOfTry * secondsOfIteration_ : 0);
  return spent > std::max(Tuning::shareBeforeFactors * secondsOfFactors,
                          secondsOfFactors - Tuning::iterationsAtRisk * secondsOfIteration_);
}

std::optional<Index> Ladder::judge(const Trend& trend, bool isLast, const Appraise& appraise) {
  if (!isLast && trend.iterations < Tuning::leastJudgedIterations) return {};
  if (trend.nepersToGo <= 0 || trend.iterationsInAll() <= Tuning::fewEnoughIterations) return {};
  secondsOnCurrent_ = trend.iterations * secondsOfIteration_;
  rungs_[current_].secondsPerNeper =
      secondsOfIteration_ / std::max(trend.fall, trend.nepersToGo / Tuning::mostForeseenIterations);
  // In a solve each rung meets another residual, and the little that one takes off it at first says nothing.
  rungs_[current_].hasStarted = trend.isTrial || !hasNotStarted(trend);
  const Index quickest = quickestTried().value_or(current_);
  // What was chosen to mend another rung meets only the hard part of the residual, and starts slowly.
  const bool mends = rungs_[current_].isDirect() || rungs_[current_].kind == Rung::Kind::promising;
  const bool hopeless = isHopeless(trend, isLast, mends);
  std::optional<Index> other = firstUntried(false);
  if (other == current_ + 1 && rungs_[*other].kind == Rung::Kind::promising) return other;
  if (!hopeless) other.reset();

  const std::optional<Index> direct = firstUntried(true);
  if (const std::optional<DirectCost> cost = direct ? appraise(*direct) : std::nullopt) {
    const double seconds =
        cost->seconds + cost->secondsOfIteration * (isExact(*direct) ? 1 : Tuning::iterationsWithFactors);
    const bool isOnlyWay = isLast && !trend.isTrial;
    const bool pays = isOnlyWay || seconds < Tuning::worthOfFactors * secondsWithout(trend, rungs_[quickest]);
    if (pays && ((isLast && !other) || isTimeFor(seconds, other.has_value()))) return direct;
  }
  if (other) return other;
  const bool turnsBack = (hopeless || isLast) && !hasTurnedBack_ && quickest != current_;
  return turnsBack ? std::optional(quickest) : std::nullopt;
}

}  // namespace pseudodiff
