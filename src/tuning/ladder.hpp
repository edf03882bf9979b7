// The plans for one operator, as the rungs of a ladder, and when to leave one for another.
//
// The upper rungs iterate on a grid, and the lower ones are direct solves. A rung is judged by the residuals
// that a Krylov method leaves with it, in a trial or in a real solve.
#pragma once

#include <functional>
#include <optional>
#include <string>

#include "tuning/costs.hpp"

namespace pseudodiff {

// Where the residuals of a solve are heading.
struct Trend {
  // `residuals` start before the first iteration, and need not fall steadily.
  Trend(const std::vector<double>& residuals, double goal, bool ofTrial);

  bool isTrial;  // whose iterations bring no solution nearer
  double iterations = 0;
  double shareLeft = 1;  // of the first residual
  double fall = 0;       // in nepers per iteration, lately
  double nepersToGo = 0;

  double iterationsLeft() const { return nepersToGo > 0 ? nepersToGo / fall : 0; }
  double iterationsInAll() const { return iterations + iterationsLeft(); }
};

struct Rung {
  // A variation is as stable as the rung before it. A promising one is also likely to mend that, if it is
  // slow.
  enum class Kind { iterative, variation, promising, direct };

  std::string name;
  Kind kind = Kind::iterative;
  bool isTried = false, hasFailed = false;  // the second if it could not even be set up
  bool hasStarted = true;                   // to lower the residual
  double secondsPerNeper = HUGE_VAL;

  bool isVariation() const { return kind == Kind::variation || kind == Kind::promising; }
  bool isDirect() const { return kind == Kind::direct; }
};

class Ladder {
 public:
  // Collective. The cost of a direct rung, or nothing if its factors do not fit.
  using Appraise = std::function<std::optional<DirectCost>(Index rung)>;

  void add(Rung rung) { rungs_.push_back(std::move(rung)); }
  const std::vector<Rung>& rungs() const { return rungs_; }
  Index current() const { return current_; }
  bool isExact(Index rung) const { return rungs_[rung].isDirect() && rung + 1 == sizeOf(rungs_); }

  // The rung has been set up, and is now in force.
  void stepOnto(Index rung, double secondsOfIteration);
  // It could not be set up. Gives the one to take instead, if any.
  std::optional<Index> afterFailureOf(Index rung);
  // The rung that should take over from the current one, if any. With `isLast`, the caller will not go on to
  // learn more of it.
  std::optional<Index> judge(const Trend& trend, bool isLast, const Appraise& appraise);

 private:
  std::optional<Index> firstUntried(bool direct) const;
  std::optional<Index> quickestTried() const;
  bool isTimeFor(double secondsOfFactors, bool insteadOfTry) const;
  double secondsWithout(const Trend& trend, const Rung& rung) const;

  std::vector<Rung> rungs_;
  Index current_ = 0;
  double secondsOfIteration_ = 0, secondsBefore_ = 0, secondsOnCurrent_ = 0;
  bool hasTurnedBack_ = false;
};

}  // namespace pseudodiff
