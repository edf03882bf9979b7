#include "simulation/solver/solver.hpp"

#include "formats/input_error.hpp"
#include "simulation/solver/pages.hpp"

namespace helmholtz {

using pseudodiff::check;

namespace {

// A further attempt aims this far below the tolerance, and further if its own measure is not the true one.
constexpr double trueMargin = 0.9, preconditionedMargin = 0.7;
// An attempt that leaves more of the residual than this has reached the limit of rounding.
constexpr double leastProgress = 0.99;

double pointsOf(Mat matrix) {
  PetscInt rows = 0;
  check(MatGetSize(matrix, &rows, nullptr));
  return static_cast<double>(rows);
}

double normOf(Vec vector) {
  PetscReal norm = 0;
  check(VecNorm(vector, NORM_2, &norm));
  return norm;
}

// One right-hand side, solved by as many runs of a Krylov method as the true residual needs.
class Attempts {
 public:
  Attempts(Mat matrix, PC pc, const SolverSettings& settings, Vec b, Vec x, const Observer& afterIteration)
      : matrix_(matrix),
        pc_(pc),
        settings_(settings),
        b_(b),
        x_(x),
        afterIteration_(afterIteration),
        normOfB_(normOf(b)),
        sweeps_(isSweeping(pc)),
        first_(firstKrylov(settings, pointsOf(matrix), sweeps_)),
        choice_(first_),
        successor_(krylovAfterStall(settings, pointsOf(matrix))) {}

  Convergence untilDone() {
    releaseZeroPages(b_);
    for (;;) {
      releaseFreedMemory();
      const Ending ending = runMethod();
      releaseFreedMemory();
      const double before = state_.residual;
      judge(ending);
      if (!isWorthAnother(ending, before)) return state_;
      if (std::exchange(stalled_, false)) choice_ = std::exchange(successor_, {}).value_or(choice_);
    }
  }

 private:
  struct Ending {
    KSPConvergedReason reason{};
    KSPNormType norm{};
    PetscInt steps = 0;
  };

  // Each attempt has a KSP of its own, whose vectors are gone before the true residual needs one.
  Ending runMethod() {
    const pseudodiff::OwnedKSP ksp = krylovMethodFor(pc_, settings_, choice_);
    setTolerances(ksp);
    check(KSPMonitorSet(ksp, monitor, this, nullptr));
    check(KSPSolve(ksp, b_, x_));
    if (interruption_) std::rethrow_exception(interruption_);
    Ending ending;
    check(KSPGetConvergedReason(ksp, &ending.reason));
    check(KSPGetNormType(ksp, &ending.norm));
    check(KSPGetIterationNumber(ksp, &ending.steps));
    return ending;
  }

  void setTolerances(KSP ksp) {
    PetscReal relative = 0, absolute = 0;
    check(KSPGetTolerances(ksp, &relative, &absolute, nullptr, &limit_));
    state_.tolerance = normOfB_ > 0 ? std::max(relative, absolute / normOfB_) : relative;
    if (state_.tolerance >= 1)
      refuse("-ksp_rtol and -ksp_atol allow a relative residual of ", state_.tolerance,
             ", which a field of zeros meets. Lower them, as in -ksp_rtol 1e-6.");
    if (earlierIterations_ == 0) return;
    // The method's own measure must fall by as much as the true residual still has to.
    const double aim = state_.historyIsPreconditioned
                           ? state_.history.back() * preconditionedMargin * state_.tolerance / state_.residual
                           : trueMargin * state_.tolerance;
    const PetscInt steps = limit_ - static_cast<PetscInt>(earlierIterations_);
    check(KSPSetTolerances(ksp, aim, 0, PETSC_DEFAULT, steps));
    check(KSPSetInitialGuessNonzero(ksp, PETSC_TRUE));
  }

  static PetscErrorCode monitor(KSP ksp, PetscInt step, PetscReal norm, void* attempts) {
    return pseudodiff::guarded(ksp, __func__, [&] {
      if (!static_cast<Attempts*>(attempts)->record(step, norm))
        check(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, step));
    });
  }

  // False if the method should stop here.
  bool record(Index step, double norm) {
    if (firstNorm_ == 0) firstNorm_ = norm;
    state_.iterations = earlierIterations_ + step;
    const double relative = norm > 0 ? norm / firstNorm_ : norm;
    state_.history.resize(state_.iterations + 1, relative);
    state_.history.back() = relative;
    stalled_ = stalled_ || (successor_ && hasStalled(state_.history, sweeps_));
    try {
      if (afterIteration_ && !interruption_) afterIteration_(state_);
    } catch (...) {
      // It waits until PETSc has returned, which an exception must not cross.
      interruption_ = std::current_exception();
    }
    return !stalled_ && !interruption_;
  }

  double trueResidual() const {
    if (normOfB_ == 0) return 0;
    pseudodiff::OwnedVec residual;
    check(VecDuplicate(b_, residual.out()));
    check(MatMult(matrix_, x_, residual));
    check(VecAXPY(residual, -1, b_));
    return normOf(residual) / normOfB_;
  }

  void judge(const Ending& ending) {
    state_.residual = trueResidual();
    state_.converged = state_.residual <= state_.tolerance;
    state_.iterations = earlierIterations_ += ending.steps;
    state_.historyIsPreconditioned = ending.norm == KSP_NORM_PRECONDITIONED;
    state_.reason = ending.reason > 0 && !state_.converged ? "DIVERGED_TRUE_RESIDUAL"
                                                           : KSPConvergedReasons[ending.reason];
    PCType type = nullptr;
    check(PCGetType(pc_, &type));
    state_.method =
        joined(first_.text(), choice_.type != first_.type ? " then " + choice_.text() : "", " with ", type);
    if (ending.reason != KSP_DIVERGED_PC_FAILED) return;
    PCFailedReason failure{};
    check(PCGetFailedReason(pc_, &failure));
    state_.preconditionerFailure = PCFailedReasons[failure];
  }

  bool isWorthAnother(const Ending& ending, double residualBefore) const {
    if (state_.converged || state_.iterations >= limit_) return false;
    // Rounding can make GMRES's estimate drift from the truth, which PETSc calls a breakdown.
    const bool stoppedEarly = ending.reason > 0 || ending.reason == KSP_DIVERGED_BREAKDOWN;
    const bool wasFirst = ending.steps == state_.iterations;
    const bool progressed =
        ending.steps > 0 && (wasFirst || state_.residual < leastProgress * residualBefore);
    return stalled_ || (stoppedEarly && ending.norm != KSP_NORM_NONE && progressed);
  }

  Mat matrix_;
  PC pc_;
  const SolverSettings& settings_;
  Vec b_, x_;
  const Observer& afterIteration_;
  double normOfB_, firstNorm_ = 0;
  bool sweeps_;
  KrylovChoice first_, choice_;
  std::optional<KrylovChoice> successor_;
  Convergence state_;
  Index earlierIterations_ = 0;
  PetscInt limit_ = 0;
  bool stalled_ = false;
  std::exception_ptr interruption_;
};

}  // namespace

Solver::Solver(Mat matrix, SolverSettings settings, const std::optional<PaperModel>& paper)
    : matrix_(matrix), settings_(std::move(settings)) {
  const SolverOptionsInForce inForce(settings_);
  pc_ = preconditionerFor(PetscObjectComm(pseudodiff::asObject(matrix)), settings_, paper);
  setUpPreconditioner(pc_, settings_, matrix);
}

void Solver::setUpAgain() {
  const SolverOptionsInForce inForce(settings_);
  setUpPreconditioner(pc_, settings_, matrix_);
}

Convergence Solver::solve(Vec b, Vec x, const Observer& afterIteration) const {
  const SolverOptionsInForce inForce(settings_);
  return Attempts(matrix_, pc_, settings_, b, x, afterIteration).untilDone();
}

}  // namespace helmholtz
