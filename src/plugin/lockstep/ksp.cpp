#include "plugin/lockstep/ksp.hpp"

#include <petsc/private/kspimpl.h>

#include "plugin/arguments.hpp"
#include "plugin/lockstep/columns.hpp"
#include "pseudodiff/lockstep.h"
#include "support/petsc_versions.hpp"

namespace pseudodiff::lockstep {

namespace {

struct Data {
  PetscInt restart = 4;
  std::vector<PetscReal> residuals;  // relative, by column
};

Data& dataOf(KSP ksp) { return *static_cast<Data*>(ksp->data); }

// Sets the KSP's norm and reason. Returns which columns have converged.
std::vector<bool> judge(KSP ksp, const Columns& columns) {
  std::vector<PetscReal>& relative = dataOf(ksp).residuals = columns.residualNorms();
  std::vector<bool> finished(relative.size());
  ksp->rnorm = 0;
  for (Index j = 0; j < sizeOf(relative); ++j) {
    const double given = columns.normsOfRightHandSides()[j];
    finished[j] = relative[j] <= std::max(ksp->rtol * given, ksp->abstol);
    if (given > 0) relative[j] /= given;
    if (!std::isnan(ksp->rnorm) && !(relative[j] <= ksp->rnorm)) ksp->rnorm = relative[j];
  }
  check(KSPLogResidualHistory(ksp, ksp->rnorm));
  check(KSPMonitor(ksp, ksp->its, ksp->rnorm));
  const bool all = std::find(finished.begin(), finished.end(), false) == finished.end();
  ksp->reason = !std::isfinite(ksp->rnorm) ? KSP_DIVERGED_NANORINF
                : all                      ? KSP_CONVERGED_RTOL
                : ksp->its >= ksp->max_it  ? KSP_DIVERGED_ITS
                                           : KSP_CONVERGED_ITERATING;
  return finished;
}

PetscErrorCode matSolve(KSP ksp, Mat rightHandSides, Mat solution) {
  return guarded(ksp, __func__, [&] {
    require(!ksp->transpose_solve, PETSC_ERR_SUP,
            "-ksp_type lockstep does not solve with the transpose. Use -ksp_type gmres.");
    Columns columns(ksp->pc, rightHandSides, solution, ksp->guess_zero == PETSC_TRUE,
                    static_cast<int>(dataOf(ksp).restart));
    for (ksp->its = 0;; ++ksp->its) {
      const std::vector<bool> finished = judge(ksp, columns);
      if (ksp->reason != KSP_CONVERGED_ITERATING) return;
      columns.step(finished);
    }
  });
}

PetscErrorCode solve(KSP ksp) {
  return guarded(ksp, __func__, [&] {
    const ReadEntries b(ksp->vec_rhs);
    const WriteEntries x(ksp->vec_sol);
    const auto asColumn = [&](const PetscScalar* entries) {
      OwnedMat column;
      check(MatCreateDense(PetscObjectComm(asObject(ksp)), b.size(), PETSC_DECIDE, PETSC_DETERMINE, 1,
                           const_cast<PetscScalar*>(entries), column.out()));
      check(MatAssemblyBegin(column, MAT_FINAL_ASSEMBLY));
      check(MatAssemblyEnd(column, MAT_FINAL_ASSEMBLY));
      return column;
    };
    check(matSolve(ksp, asColumn(b.data()), asColumn(x.data())));
  });
}

PetscErrorCode setFromOptions(KSP ksp, OptionItems PetscOptionsObject) {
  PetscInt restart = dataOf(ksp).restart;
  PetscFunctionBegin;
  PetscOptionsHeadBegin(PetscOptionsObject, "KSP lockstep options");
  PetscCall(PetscOptionsInt("-ksp_lockstep_restart", "Directions that each column keeps",
                            "PseudodiffLockstepSetRestart", restart, &restart, nullptr));
  PetscCall(PseudodiffLockstepSetRestart(ksp, restart));
  PetscOptionsHeadEnd();
  PetscFunctionReturn(PetscErrorCode{});
}

PetscErrorCode view(KSP ksp, PetscViewer viewer) {
  return guarded(ksp, __func__, [&] {
    PetscBool ascii = PETSC_FALSE;
    check(PetscObjectTypeCompare(asObject(viewer), PETSCVIEWERASCII, &ascii));
    if (ascii) check(PetscViewerASCIIPrintf(viewer, "  restart=%d\n", static_cast<int>(dataOf(ksp).restart)));
  });
}

PetscErrorCode destroy(KSP ksp) {
  delete static_cast<Data*>(std::exchange(ksp->data, nullptr));
  return PetscErrorCode{};
}

PetscErrorCode create(KSP ksp) {
  return guarded(ksp, __func__, [&] {
    ksp->data = new Data;
    check(KSPSetSupportedNorm(ksp, KSP_NORM_UNPRECONDITIONED, PC_RIGHT, 3));
    ksp->ops->setup = [](KSP) { return PetscErrorCode{}; };
    ksp->ops->solve = solve;
    ksp->ops->matsolve = matSolve;
    // The solution is up to date after each step.
    ksp->ops->buildsolution = [](KSP self, Vec given, Vec* solution) {
      if (solution != nullptr) *solution = given != nullptr ? given : self->vec_sol;
      return given != nullptr ? VecCopy(self->vec_sol, given) : PetscErrorCode{};
    };
    ksp->ops->buildresidual = KSPBuildResidualDefault;
    ksp->ops->setfromoptions = setFromOptions;
    ksp->ops->view = view;
    ksp->ops->destroy = destroy;
  });
}

bool isLockstep(KSP ksp) {
  requireHandle(ksp, KSP_CLASSID, "KSP");
  return ksp->ops->matsolve == matSolve;
}

}  // namespace

void registerType() { check(KSPRegister(KSPLOCKSTEP, create)); }

}  // namespace pseudodiff::lockstep

PetscErrorCode PseudodiffLockstepSetRestart(KSP ksp, PetscInt restart) {
  using namespace pseudodiff;
  return guarded(ksp, __func__, [&] {
    require(restart >= 1, PETSC_ERR_ARG_OUTOFRANGE, "The restart of lockstep is ", restart,
            ". Use 1 or more.");
    if (lockstep::isLockstep(ksp)) lockstep::dataOf(ksp).restart = restart;
  });
}

PetscErrorCode PseudodiffLockstepGetResiduals(KSP ksp, const PetscReal* residuals[]) {
  using namespace pseudodiff;
  return guarded(ksp, __func__, [&] {
    requirePointer(residuals, "address for the residuals");
    require(lockstep::isLockstep(ksp), PETSC_ERR_ARG_WRONG,
            "This KSP has no residuals by column. Call KSPSetType with KSPLOCKSTEP.");
    *residuals = lockstep::dataOf(ksp).residuals.data();
  });
}
