#include "simulation/solver/lockstep.hpp"

#include <pseudodiff/lockstep.h>

#include "simulation/solver/plan_watch.hpp"

namespace helmholtz {

using pseudodiff::check;

namespace {

struct LockstepWatch {
  LockstepWatch(PC pc, const Observer& observer, std::size_t shots)
      : afterIteration(observer), plans(pc, slowest), states(shots, slowest) {}

  const Observer& afterIteration;
  Convergence slowest;
  PlanWatch plans;
  std::vector<Convergence> states;
  std::exception_ptr interruption;

  // False if the method should stop here.
  bool record(KSP ksp, Index step, double largest) {
    const PetscReal* residuals = nullptr;
    check(PseudodiffLockstepGetResiduals(ksp, &residuals));
    for (Convergence& state : states) {
      const double residual = *residuals++;
      // One that has converged stays as it is.
      if (step > 0 && residual == state.history.back()) continue;
      state.history.push_back(residual);
      state.iterations = sizeOf(state.history) - 1;
    }
    check(KSPGetTolerances(ksp, &slowest.tolerance, nullptr, nullptr, nullptr));
    slowest.iterations = step;
    slowest.history.push_back(largest);
    try {
      if (afterIteration) afterIteration(slowest);
    } catch (...) {
      interruption = std::current_exception();
    }
    return !interruption && !hasStalled(slowest.history, 0, true) && !plans.findsBetter(false);
  }
};

template <class Visit>
void forEachColumnOf(Mat columns, const std::vector<pseudodiff::OwnedVec>& vectors, Visit&& visit) {
  for (PetscInt j = 0; j < sizeOf(vectors); ++j) {
    Vec column = nullptr;
    check(MatDenseGetColumnVec(columns, j, &column));
    const PetscErrorCode code = visit(column, vectors[j]);
    check(MatDenseRestoreColumnVec(columns, j, &column));
    check(code);
  }
}

}  // namespace

std::vector<Convergence> iterateInLockstep(PC pc, const SolverSettings& settings, int restart,
                                           const std::vector<pseudodiff::OwnedVec>& rightHandSides,
                                           const std::vector<pseudodiff::OwnedVec>& solutions,
                                           const Observer& afterIteration) {
  PetscInt rows = 0;
  pseudodiff::OwnedMat b, x;
  check(VecGetLocalSize(rightHandSides[0], &rows));
  check(MatCreateDense(PetscObjectComm(pseudodiff::asObject(pc)), rows, PETSC_DECIDE, PETSC_DETERMINE,
                       static_cast<PetscInt>(rightHandSides.size()), nullptr, b.out()));
  forEachColumnOf(b, rightHandSides, [](Vec column, Vec given) { return VecCopy(given, column); });
  check(MatAssemblyBegin(b, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(b, MAT_FINAL_ASSEMBLY));
  check(MatDuplicate(b, MAT_DO_NOT_COPY_VALUES, x.out()));

  const pseudodiff::OwnedKSP ksp = krylovMethodFor(pc, settings, {KSPLOCKSTEP});
  check(PseudodiffLockstepSetRestart(ksp, restart));
  LockstepWatch watch(pc, afterIteration, rightHandSides.size());
  const auto monitor = [](KSP self, PetscInt step, PetscReal largest, void* context) {
    return pseudodiff::guarded(self, __func__, [&] {
      if (!static_cast<LockstepWatch*>(context)->record(self, step, largest))
        check(KSPSetTolerances(self, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, step));
    });
  };
  check(KSPMonitorSet(ksp, monitor, &watch, nullptr));
  check(KSPMatSolve(ksp, b, x));
  if (watch.interruption) std::rethrow_exception(watch.interruption);
  forEachColumnOf(x, solutions, VecCopy);
  return watch.states;
}

}  // namespace helmholtz
