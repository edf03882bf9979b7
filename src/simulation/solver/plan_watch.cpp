#include "simulation/solver/plan_watch.hpp"

#include <pseudodiff/ladder.h>

#include <algorithm>

#include "simulation/solver/krylov.hpp"

namespace helmholtz {

using pseudodiff::check;

namespace {

// IDR can wander for hundreds of iterations before it converges. So a solve ends only after this share of
// its limit, or a fifth of that if it has never got going, and if the later half has not halved the residual.
constexpr double patientShare = 0.1, impatientShare = 0.02, leastGain = 0.5;
constexpr double usualLimit = 1e4;

}  // namespace

PlanWatch::PlanWatch(PC pc, Convergence& state) : pc_(pc), state_(state), isOurs_(methodOf(pc).has_value()) {
  noteCurrent();
}

// Another shot may have moved on since this one's earlier iterations.
void PlanWatch::noteCurrent() {
  if (!isOurs_) return;
  const char* name = nullptr;
  check(PCPseudodiffGetPlan(pc_, &name));
  if (!state_.plans.empty() && state_.plans.back() == name) return;
  state_.plans.emplace_back(name);
  start_ = state_.iterations;
}

bool PlanWatch::findsBetter(bool isLast) {
  const std::vector<double>& history = state_.history;
  if (!isOurs_ || sizeOf(history) <= start_ || !(state_.tolerance > 0) || history.back() < nearRounding)
    return false;
  const char* next = nullptr;
  check(PCPseudodiffJudgePlan(pc_, static_cast<PetscInt>(sizeOf(history) - start_), &history[start_],
                              std::max(state_.tolerance, nearRounding), isLast ? PETSC_TRUE : PETSC_FALSE,
                              &next));
  check(PCPseudodiffGetRefusedMemory(pc_, &state_.refusedBytes));
  if (next != nullptr) state_.plans.emplace_back(next);
  return next != nullptr;
}

bool PlanWatch::isStuck(Index limit) const {
  const auto first = state_.history.begin() + start_, end = state_.history.end();
  if (!isOurs_ || first >= end) return false;
  const double least = *std::min_element(first, end);
  const double share = least > leastGain ? impatientShare : patientShare;
  return static_cast<double>(end - first) > share * std::max(usualLimit, static_cast<double>(limit)) &&
         least > leastGain * *std::min_element(first, first + (end - first) / 2);
}

void PlanWatch::takeBetter() {
  check(PCPseudodiffNextPlan(pc_));
  start_ = state_.iterations;
  noteCurrent();
}

}  // namespace helmholtz
