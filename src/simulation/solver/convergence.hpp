// How a solve is going, or how it ended.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "support/numbers.hpp"

namespace helmholtz {

struct Convergence {
  bool converged = false;
  pseudodiff::Index iterations = 0;
  double residual = 1, tolerance = 0;  // relative and true
  // Relative, from iteration 0, as the method measures it.
  std::vector<double> history;
  bool historyIsPreconditioned = false;
  std::string method, reason;
  std::string preconditionerFailure;  // PETSc's reason, such as FACTOR_OUTMEMORY
  // Of our preconditioner: those that the solve has had, and the memory of a direct solve that did not fit.
  std::vector<std::string> plans;
  double refusedBytes = 0;
};

// A relative residual that no other method would lower much.
inline constexpr double nearRounding = 1e-12;

// Called after each iteration. To stop the solve it throws, on all ranks alike.
using Observer = std::function<void(const Convergence&)>;

}  // namespace helmholtz
