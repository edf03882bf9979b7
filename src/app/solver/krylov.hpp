// The Krylov method and its preconditioner, judged by the true residual.
#pragma once

#include <functional>

#include "app/model/model.hpp"
#include "support/handles.hpp"

namespace helmholtz {

struct Convergence {
  bool converged = false;
  Index iterations = 0;
  double residual = 1, tolerance = 0;  // relative and true
  // Relative, from iteration 0, as the method measures it.
  std::vector<double> history;
  bool historyIsPreconditioned = false;
  std::string method, reason;
};

// All is collective.
class Solver {
 public:
  using Observer = std::function<void(const Convergence&)>;

  // Sets the preconditioner up.
  Solver(Mat matrix, const std::optional<PaperModel>& paper);

  // `x` starts as zero.
  Convergence solve(Vec b, Vec x, const Observer& afterIteration) const;

 private:
  double residualNorm(Vec b, Vec x) const;

  Mat matrix_;
  double points_ = 0;
  pseudodiff::OwnedPC pc_;
};

// Has PETSc read the solver's options, so that faults in them show before any work.
void readSolverOptions();

// How many vectors a solve holds, the solution and the right-hand side included.
int krylovVectors(double points);

}  // namespace helmholtz
