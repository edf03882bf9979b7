// The ladder's direct solves: which an operator has, what they would cost, and their factors. All is
// collective.
#pragma once

#include <map>
#include <memory>

#include "preconditioner/factors.hpp"
#include "tuning/ladder.hpp"
#include "tuning/settings.hpp"

namespace pseudodiff {

class HelmholtzShell;

class DirectRungs {
 public:
  DirectRungs() = default;
  // Adds them to the ladder. There are none for another program's shell.
  DirectRungs(Mat matrix, const Settings& settings, Ladder& ladder);

  // Nothing if the factors do not fit the memory.
  std::optional<DirectCost> appraise(Index rung);
  // Null if they do not fit, or the factorisation fails.
  std::unique_ptr<Factors> factor(Index rung);
  // Frees what an appraisal has prepared for the factors.
  void dropOrderings() { ordered_.clear(); }
  // Of the smallest factors that did not fit; 0 if there were none.
  double bytesRefused() const { return bytesRefused_; }

 private:
  bool fits(const DirectCost& cost);
  DirectCost costOnGrid(bool compact) const;
  Factors& ordered(Index rung);

  OwnedMat matrix_;
  HelmholtzShell* shell_ = nullptr;  // if the matrix is our operator
  std::string prefix_;
  std::optional<double> mostBytes_;
  double bytesRefused_ = 0;
  Index compactRung_ = -1;
  std::map<Index, std::unique_ptr<Factors>> ordered_;
};

}  // namespace pseudodiff
