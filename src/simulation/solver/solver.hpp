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
  // The same for up to shotsAtOnce() right-hand sides.
  std::vector<Convergence> solve(const std::vector<pseudodiff::OwnedVec>& b,
                                 const std::vector<pseudodiff::OwnedVec>& x,
                                 const Observer& afterIteration) const;
  Index shotsAtOnce() const;

  // Later solves with this matrix use a direct solver, unless its factorisation fails.
  void factor();
  // False if the user chose the solver, or it has been tried.
  bool mayFactor() const;

 private:
  MPI_Comm comm() const { return PetscObjectComm(pseudodiff::asObject(matrix_)); }
  SolverSettings directSettings() const;

  Mat matrix_;
  SolverSettings settings_;
  pseudodiff::OwnedPC pc_, direct_;
  bool triedDirect_ = false;
};

}  // namespace helmholtz
