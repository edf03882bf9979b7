// Solves with one operator, and judges each solve by its true residual. All is collective.
#pragma once

#include "simulation/solver/convergence.hpp"
#include "simulation/solver/krylov.hpp"

namespace helmholtz {

class Solver {
 public:
  // Sets the preconditioner up.
  Solver(Mat matrix, SolverSettings settings, const std::optional<PaperModel>& paper);

  // After the matrix has changed. The preconditioner keeps its plans.
  void setUpAgain();

  // `x` starts as zero. `afterIteration` may be empty.
  Convergence solve(Vec b, Vec x, const Observer& afterIteration) const;

 private:
  Mat matrix_;
  SolverSettings settings_;
  pseudodiff::OwnedPC pc_;
};

}  // namespace helmholtz
