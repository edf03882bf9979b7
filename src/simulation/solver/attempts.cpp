#include "simulation/solver/attempts.hpp"

#include <petsc/private/kspimpl.h>
#include <pseudodiff/helmholtz.h>

#include "formats/input_error.hpp"
#include "simulation/common/wording.hpp"
#include "simulation/solver/pages.hpp"
#include "simulation/solver/plan_watch.hpp"

namespace helmholtz {

using pseudodiff::check;

namespace {

// A further attempt aims this far below the tolerance, and further if its own measure is not the true one.
constexpr double trueMargin = 0.9, preconditionedMargin = 0.7;
// An attempt that leaves more of the residual than this has reached the limit of rounding.
constexpr double leastProgress = 0.99;

// A residual in single precision drifts from the true one by about a millionth of where it started. So it is
// computed anew whenever it has fallen to this share of that.
constexpr double driftingShare = 1e-4;

// While it lives, the matrix makes vectors in single precision.
class SingleVectors {
 public:
  explicit SingleVectors(Mat matrix) : matrix_(matrix) {
    check(MatHelmholtzSetVecPrecision(matrix, PSEUDODIFF_PRECISION_SINGLE));
  }
  SingleVectors(const SingleVectors&) = delete;
  SingleVectors& operator=(const SingleVectors&) = delete;
  ~SingleVectors() { static_cast<void>(MatHelmholtzSetVecPrecision(matrix_, PSEUDODIFF_PRECISION_DOUBLE)); }

 private:
  Mat matrix_;
};

double normOf(Vec vector) {
  PetscReal norm = 0;
  check(VecNorm(vector, NORM_2, &norm));
  return norm;
}

class Attempts {
 public:
  // `begun` holds the iterations that `x` has had, if any.
  Attempts(Mat matrix, PC pc, SolverSettings settings, Vec b, Vec x, const Observer& afterIteration,
           Convergence begun)
      : matrix_(matrix),
        pc_(pc),
        settings_(std::move(settings)),
        b_(b),
        x_(x),
        afterIteration_(afterIteration),
        normOfB_(normOf(b)),
        state_(std::move(begun)),
        watch_(pc, state_) {
    // GMRES hands the preconditioner vectors of norm 1, whatever that of b.
    settings_.needsGmres = settings_.needsGmres || !fitsSingle(b);
    chooseMethod();
  }

  Convergence untilDone() {
    releaseZeroPages(b_);
    for (bool isBegun = !state_.history.empty();; isBegun = false) {
      const Ending ending = isBegun ? takeOver() : runMethod();
      const double before = state_.residual;
      judge(ending);
      if (state_.converged && verdict_ == Verdict::otherPlan) state_.plans.pop_back();
      if (state_.converged || state_.iterations >= limit_) return state_;
      if (verdict_ == Verdict::goOn && !isWorthAnother(ending, before))
        verdict_ = watch_.findsBetter(true) ? Verdict::otherPlan : Verdict::end;
      switch (std::exchange(verdict_, Verdict::goOn)) {
        case Verdict::goOn:
          break;
        case Verdict::otherMethod:
          choice_ = *std::exchange(successor_, {});
          break;
        case Verdict::otherPlan:
          changePlan();
          break;
        case Verdict::stuck:
          state_.reason = "DIVERGED_STALLED";
          return state_;
        case Verdict::end:
          return state_;
      }
    }
  }

 private:
  struct Ending {
    KSPConvergedReason reason{};
    KSPNormType norm{};
    PetscInt steps = 0;
  };

  enum class Verdict { goOn, otherMethod, otherPlan, stuck, end };

  // For the plan in force.
  void chooseMethod() {
    choice_ = firstKrylovThatFits(settings_, pointsOf(matrix_), pc_);
    successor_ = krylovAfterStall(settings_, pointsOf(matrix_));
  }

  // A preconditioned norm means something else with the next plan.
  void changePlan() {
    watch_.takeBetter();
    chooseMethod();
    if (state_.residual < 1 && !state_.historyIsPreconditioned) return;
    check(VecSet(x_, 0));
    state_.residual = state_.history.back() = 1;
    firstNorm_ = 0;
  }

  // A method that the user chose is never given up, since some wander for far longer than ours.
  Verdict verdictOnHistory() {
    const bool isStuck = settings_.leavesMethodToUs() && watch_.isStuck(limit_);
    if (state_.iterations < limit_ && watch_.findsBetter(isStuck)) return Verdict::otherPlan;
    if (isStuck) return Verdict::stuck;
    const bool stalls = successor_ && hasStalled(state_.history, watch_.start(), isSweeping(pc_));
    return stalls ? Verdict::otherMethod : Verdict::goOn;
  }

  Ending takeOver() {
    setTolerances(krylovMethodFor(pc_, settings_, choice_));
    firstNorm_ = normOfB_;
    verdict_ = verdictOnHistory();
    return {state_.iterations < limit_ ? KSP_CONVERGED_RTOL : KSP_DIVERGED_ITS, KSP_NORM_UNPRECONDITIONED,
            static_cast<PetscInt>(state_.iterations)};
  }

  // Each attempt has a KSP of its own, whose vectors are gone before the true residual needs one.
  Ending runMethod() {
    const pseudodiff::OwnedKSP ksp = krylovMethodFor(pc_, settings_, choice_);
    setTolerances(ksp);
    check(KSPMonitorSet(ksp, monitor, this, nullptr));
    if (choice_.single) {
      const SingleVectors single(matrix_);
      check(KSPSetUp(ksp));
    }
    check(KSPSolve(ksp, b_, x_));
    if (interruption_) std::rethrow_exception(interruption_);
    Ending ending;
    check(KSPGetConvergedReason(ksp, &ending.reason));
    // GCR calls it so when it runs out of iterations.
    if (ending.reason == KSP_CONVERGED_ITS && choice_.type == KSPGCR) ending.reason = KSP_DIVERGED_ITS;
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
      Attempts& self = *static_cast<Attempts*>(attempts);
      if (!self.record(step, norm))
        check(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, step));
      else if (self.choice_.single)
        self.refineResidual(ksp, step, norm);
    });
  }

  void refineResidual(KSP ksp, Index step, double norm) {
    if (step == 0) exactNorm_ = normOfB_;
    if (norm > driftingShare * exactNorm_ || norm <= state_.tolerance * normOfB_) return;
    Vec residual = nullptr;
    // This gives the vector that GCR goes on with, whereas KSPBuildResidual would make a copy.
    check(ksp->ops->buildresidual(ksp, nullptr, nullptr, &residual));
    check(MatResidual(matrix_, b_, x_, residual));
    exactNorm_ = norm;
  }

  // False if the method should stop here.
  bool record(Index step, double norm) {
    if (firstNorm_ == 0) firstNorm_ = norm;
    state_.iterations = earlierIterations_ + step;
    const double relative = norm > 0 ? norm / firstNorm_ : norm;
    state_.history.resize(state_.iterations + 1, relative);
    state_.history.back() = relative;
    if (verdict_ == Verdict::goOn && step > 0) verdict_ = verdictOnHistory();
    try {
      if (afterIteration_ && !interruption_) afterIteration_(state_);
    } catch (...) {
      // It waits until PETSc has returned, which an exception must not cross.
      interruption_ = std::current_exception();
    }
    return verdict_ == Verdict::goOn && !interruption_;
  }

  double trueResidual() const {
    if (normOfB_ == 0) return 0;
    pseudodiff::OwnedVec residual;
    check(VecDuplicate(b_, residual.out()));
    check(MatResidual(matrix_, b_, x_, residual));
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
    if (std::find(methods_.begin(), methods_.end(), choice_.text()) == methods_.end())
      methods_.push_back(choice_.text());
    state_.method = joined(listText(methods_, " then "), " with ", type);
    if (ending.reason != KSP_DIVERGED_PC_FAILED) return;
    PCFailedReason failure{};
    check(PCGetFailedReason(pc_, &failure));
    state_.preconditionerFailure = PCFailedReasons[failure];
  }

  bool isWorthAnother(const Ending& ending, double residualBefore) const {
    // Rounding can make GMRES's estimate drift from the truth, which PETSc calls a breakdown.
    const bool stoppedEarly = ending.reason > 0 || ending.reason == KSP_DIVERGED_BREAKDOWN;
    const bool wasFirst = ending.steps == state_.iterations - watch_.start();
    const bool progressed =
        ending.steps > 0 && (wasFirst || state_.residual < leastProgress * residualBefore);
    return stoppedEarly && ending.norm != KSP_NORM_NONE && progressed;
  }

  Mat matrix_;
  PC pc_;
  SolverSettings settings_;
  Vec b_, x_;
  const Observer& afterIteration_;
  double normOfB_, firstNorm_ = 0, exactNorm_ = 0;
  KrylovChoice choice_;
  std::vector<std::string> methods_;  // that have run, each once
  std::optional<KrylovChoice> successor_;
  Convergence state_;
  PlanWatch watch_;
  Index earlierIterations_ = 0;
  PetscInt limit_ = 0;
  Verdict verdict_ = Verdict::goOn;
  std::exception_ptr interruption_;
};

}  // namespace

double pointsOf(Mat matrix) {
  PetscInt rows = 0;
  check(MatGetSize(matrix, &rows, nullptr));
  return static_cast<double>(rows);
}

bool fitsSingle(Vec b) {
  constexpr double leastNorm = 1e-10, largestNorm = 1e22;
  const double norm = normOf(b);
  return norm == 0 || (norm > leastNorm && norm < largestNorm);
}

Convergence solveToTrueResidual(Mat matrix, PC pc, const SolverSettings& settings, Vec b, Vec x,
                                const Observer& afterIteration, Convergence begun) {
  return Attempts(matrix, pc, settings, b, x, afterIteration, std::move(begun)).untilDone();
}

}  // namespace helmholtz
