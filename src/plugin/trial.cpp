#include "plugin/trial.hpp"

#include "plugin/set_up.hpp"
#include "support/free_memory.hpp"
#include "support/noise.hpp"
#include "tuning/constants.hpp"

namespace pseudodiff {

namespace {

// Beside its basis.
constexpr double otherVectorsOfGmres = 6;

struct Trial {
  PC pc;
  std::vector<double> residuals;
  std::optional<Index> next;
  bool isDecided = false;

  void judge(bool isLast) {
    const Trend trend(residuals, Tuning::trialGoal, true);
    const bool passes = trend.shareLeft < Tuning::passingResidual &&
                        trend.iterationsInAll() <
                            std::min(Tuning::trustedForecast * trend.iterations, Tuning::fewEnoughIterations);
    if (!passes) next = judgeRung(pc, trend, isLast);
    isDecided = passes || next || isLast;
  }
};

PetscErrorCode applyOnTrial(PC shell, Vec in, Vec out) {
  return guarded(shell, __func__, [&] {
    PC pc = nullptr;
    check(PCShellGetContext(shell, &pc));
    applyPlan(dataOf(pc), in, out, false);
  });
}

PetscErrorCode endsTrial(KSP ksp, PetscInt step, PetscReal norm, KSPConvergedReason* reason, void* context) {
  return guarded(ksp, __func__, [&] {
    Trial& trial = *static_cast<Trial*>(context);
    // A restart gives its step again.
    if (step < sizeOf(trial.residuals)) return;
    trial.residuals.push_back(norm);
    if (step > 0) trial.judge(step == Tuning::longestTrial || !std::isfinite(norm));
    // Any other reason would have GMRES form the solution, which takes another apply.
    if (trial.isDecided) *reason = KSP_DIVERGED_ITS;
  });
}

}  // namespace

OwnedVec trialSource(PC pc, const Medium& medium) {
  const Slabs& slabs = medium.slabs();
  const FieldOperator noise = [&](const Complex*, Complex* out, bool) {
    slabs.forEachPoint([&](Index local, const Shape& point) {
      bool isInLayer = false;
      for (int axis = 0; axis < 3; ++axis) isInLayer = isInLayer || medium.axes[axis].isInLayer(point[axis]);
      out[local] = isInLayer ? 0 : seededNoise<double>(slabs.firstPlane() * slabs.planeSize() + local);
    });
    for (const DecoupledRow& row : medium.decoupled) out[row.local] = 0;
  };
  OwnedVec zero, source;
  check(MatCreateVecs(invertedMatrixOf(pc), zero.out(), source.out()));
  check(VecSet(zero, 0));
  dataOf(pc).map->apply(noise, zero, source, false);
  PetscReal norm = 0;
  check(VecNormalize(source, &norm));
  return norm > 0 ? std::move(source) : OwnedVec();
}

std::optional<Index> runTrial(PC pc, Vec source) {
  MPI_Comm comm = PetscObjectComm(asObject(pc));
  PetscInt rows = 0;
  check(VecGetSize(source, &rows));
  const double vectors =
      Tuning::shareOfFreeMemory * freeBytes(comm) / sizeof(PetscScalar) / static_cast<double>(rows);
  if (vectors < otherVectorsOfGmres + 1) {
    check(PetscInfo(pc, "trial: none, because the memory has no room for its vectors\n"));
    return {};
  }
  Trial trial{pc, {}, {}};
  OwnedKSP ksp;
  OwnedVec solution;
  PC shell = nullptr;
  check(KSPCreate(comm, ksp.out()));
  // KSPSolve itself reads options, such as the host's -ksp_converged_reason.
  check(KSPSetOptionsPrefix(ksp, (dataOf(pc).settings.prefix + "pc_pseudodiff_trial_").c_str()));
  check(KSPSetType(ksp, KSPGMRES));
  check(KSPSetPCSide(ksp, PC_RIGHT));
  check(KSPGMRESSetRestart(
      ksp, static_cast<PetscInt>(std::min<double>(vectors - otherVectorsOfGmres, Tuning::longestTrial))));
  check(KSPSetConvergenceTest(ksp, endsTrial, &trial, nullptr));
  check(KSPSetOperators(ksp, invertedMatrixOf(pc), invertedMatrixOf(pc)));
  check(KSPGetPC(ksp, &shell));
  check(PCSetType(shell, PCSHELL));
  check(PCShellSetContext(shell, pc));
  check(PCShellSetApply(shell, applyOnTrial));
  check(VecDuplicate(source, solution.out()));
  check(KSPSolve(ksp, source, solution));
  if (!trial.isDecided) trial.judge(true);

  const std::string outcome = joined("trial of ", dataOf(pc).planName(), ": ", trial.residuals.size() - 1,
                                     " iterations left ", trial.residuals.back(), " of seeded noise");
  check(PetscInfo(pc, "%s\n", outcome.c_str()));
  dataOf(pc).ladderDescription.push_back(outcome);
  return trial.next;
}

}  // namespace pseudodiff
