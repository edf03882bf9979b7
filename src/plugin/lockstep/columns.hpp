// The recurrence of GCR on each column of a dense matrix. All is collective.
#pragma once

#include <functional>

#include "support/handles.hpp"
#include "support/numbers.hpp"

namespace pseudodiff::lockstep {

class Columns {
 public:
  // `solution` holds the first guess, unless that is zero.
  Columns(PC pc, Mat rightHandSides, Mat solution, bool guessIsZero, int restart);

  const std::vector<double>& normsOfRightHandSides() const { return givenNorms_; }
  const std::vector<double>& residualNorms() const { return norms_; }
  // Applies the preconditioner and the matrix once. Columns that are `finished` stay as they are.
  void step(const std::vector<bool>& finished);

 private:
  // Calls visit(column, its `count` sums) on several threads, and adds the sums over the ranks.
  std::vector<PetscScalar> sumsByColumn(int count,
                                        const std::function<void(Index, PetscScalar*)>& visit) const;
  std::vector<double> normsOf(Mat columns) const;
  OwnedMat likeSolution() const;

  PC pc_;
  Mat matrix_ = nullptr, solution_;
  PetscInt rows_ = 0, count_ = 0;
  int restart_, position_ = 0;
  OwnedMat residuals_;
  std::vector<OwnedMat> directions_, images_;  // the images are orthonormal
  std::vector<double> givenNorms_, norms_;
};

}  // namespace pseudodiff::lockstep
