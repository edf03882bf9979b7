// A direct solve with an assembled matrix, by MUMPS on all ranks. All is collective.
#pragma once

#include <optional>
#include <string>

#include "support/handles.hpp"
#include "tuning/costs.hpp"

namespace pseudodiff {

class Factors {
 public:
#ifdef PETSC_HAVE_MUMPS
  static constexpr bool available = true;
#else
  static constexpr bool available = false;
#endif

  // Orders the AIJ matrix, which is the one to solve with, but with its rows multiplied by `rowWeights` if
  // those are given. MUMPS takes its options under `prefix`.
  Factors(OwnedMat matrix, OwnedVec rowWeights, const std::string& prefix);

  const DirectCost& cost() const { return cost_; }
  // False if the matrix is singular, or the memory runs out.
  [[nodiscard]] bool factor();
  void solve(Vec in, Vec out, bool transposed);
  std::string description() const;

 private:
  std::optional<FactorSize> order(const std::string& prefix, const char* ordering);
  bool hasFailed() const;

  OwnedMat matrix_, factors_;
  OwnedVec rowWeights_, weighted_, solution_;
  bool isSymmetric_ = false;
  DirectCost cost_{HUGE_VAL, HUGE_VAL, HUGE_VAL};
};

}  // namespace pseudodiff
