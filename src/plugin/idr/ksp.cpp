#include "plugin/idr/ksp.hpp"

#include <petsc/private/kspimpl.h>

#include <algorithm>

#include "plugin/idr/recurrence.hpp"
#include "pseudodiff/idr.h"
#include "support/handles.hpp"
#include "support/petsc_versions.hpp"

namespace pseudodiff::idr {

namespace {

constexpr PetscInt largestS = 64;
constexpr const char* setterName = "KSPIDRSetS_C";
// Other shadow vectors cure a breakdown that was bad luck. After so many with no gain, it is not.
constexpr int fruitlessStarts = 3;

const char idrCitation[] =
    "@article{vangijzen_sonneveld_2011,\n"
    "  title   = {Algorithm 913: An elegant {IDR}(s) variant that efficiently exploits biorthogonality\n"
    "             properties},\n"
    "  author  = {Martin B. van Gijzen and Peter Sonneveld},\n"
    "  journal = {ACM Transactions on Mathematical Software},\n"
    "  volume  = {38},\n"
    "  year    = {2011}\n"
    "}\n";
PetscBool idrCited = PETSC_FALSE;

struct IdrData {
  PetscInt s = 4;
};

IdrData& idrDataOf(KSP ksp) { return *static_cast<IdrData*>(ksp->data); }

// Drives the recurrence, and lets it end only on a residual that was computed from the solution.
class Iteration {
 public:
  Iteration(KSP ksp, int s) : ksp_(ksp), recurrence_(ksp, s) {}

  void run() {
    ksp_->its = 0;
    ksp_->ttol = 0;  // until the convergence test sets it
    start(ksp_->guess_zero == PETSC_TRUE);
    for (judge(); ksp_->reason == KSP_CONVERGED_ITERATING; judge()) {
      isComputed_ = false;
      const bool brokeDown = !recurrence_.step();
      ++ksp_->its;
      if (brokeDown || (measures() && recurrence_.residualNorm() <= ksp_->ttol)) start(false);
    }
  }

 private:
  bool measures() const { return ksp_->normtype != KSP_NORM_NONE; }

  void start(bool solutionIsZero) {
    recurrence_.start(solutionIsZero);
    isComputed_ = true;
    startsWithoutGain_ = recurrence_.residualNorm() < leastNorm_ ? 0 : startsWithoutGain_ + 1;
    leastNorm_ = std::min(leastNorm_, recurrence_.residualNorm());
  }

  void test() { check(ksp_->converged(ksp_, ksp_->its, ksp_->rnorm, &ksp_->reason, ksp_->cnvP)); }

  void judge() {
    ksp_->rnorm = measures() ? recurrence_.residualNorm() : 0;
    check(KSPLogResidualHistory(ksp_, ksp_->rnorm));
    check(KSPMonitor(ksp_, ksp_->its, ksp_->rnorm));
    test();
    // A host's own test does not tell its tolerance in advance.
    if (ksp_->reason > 0 && ksp_->reason != KSP_CONVERGED_ITS && measures() && !isComputed_) {
      start(false);
      ksp_->rnorm = recurrence_.residualNorm();
      ksp_->reason = KSP_CONVERGED_ITERATING;
      test();
    }
    if (ksp_->reason == KSP_CONVERGED_ITERATING) ksp_->reason = ownReason();
  }

  KSPConvergedReason ownReason() const {
    if (!std::isfinite(recurrence_.residualNorm())) return KSP_DIVERGED_NANORINF;
    if (recurrence_.residualNorm() == 0) return KSP_CONVERGED_ATOL;
    if (ksp_->its >= ksp_->max_it) return KSP_DIVERGED_ITS;
    return startsWithoutGain_ >= fruitlessStarts ? KSP_DIVERGED_BREAKDOWN : KSP_CONVERGED_ITERATING;
  }

  KSP ksp_;
  Recurrence recurrence_;
  bool isComputed_ = false;
  double leastNorm_ = HUGE_VAL;
  int startsWithoutGain_ = 0;
};

PetscErrorCode idrSetUp(KSP ksp) {
  return guarded(ksp, __func__, [&] {
    check(KSPSetWorkVecs(ksp, Recurrence::workVectors(static_cast<int>(idrDataOf(ksp).s))));
  });
}

PetscErrorCode idrSolve(KSP ksp) {
  return guarded(ksp, __func__, [&] {
    check(PetscCitationsRegister(idrCitation, &idrCited));
    PetscBool scales = PETSC_FALSE;
    check(PCGetDiagonalScale(ksp->pc, &scales));
    require(!scales, PETSC_ERR_SUP, "IDR does not support PCSetDiagonalScale. Use -ksp_diagonal_scale.");
    PetscInt unknowns = 0;
    check(VecGetSize(ksp->vec_rhs, &unknowns));
    Iteration(ksp, static_cast<int>(std::clamp<PetscInt>(unknowns, 1, idrDataOf(ksp).s))).run();
  });
}

// PETSc's default would apply a right preconditioner to it, which the recurrence has done already.
PetscErrorCode idrBuildSolution(KSP ksp, Vec given, Vec* solution) {
  return guarded(ksp, __func__, [&] {
    if (given != nullptr) check(VecCopy(ksp->vec_sol, given));
    if (solution != nullptr) *solution = given != nullptr ? given : ksp->vec_sol;
  });
}

PetscErrorCode idrSetS(KSP ksp, PetscInt s) {
  return guarded(ksp, __func__, [&] {
    const char* prefix = asObject(ksp)->prefix;
    require(s >= 1 && s <= largestS, PETSC_ERR_ARG_OUTOFRANGE, "-", prefix != nullptr ? prefix : "",
            "ksp_idr_s is ", s, ". Use 1 to ", largestS, "; 4 and 8 are usual.");
    if (std::exchange(idrDataOf(ksp).s, s) != s && ksp->work != nullptr) check(idrSetUp(ksp));
  });
}

PetscErrorCode idrSetFromOptions(KSP ksp, OptionItems PetscOptionsObject) {
  PetscInt s = idrDataOf(ksp).s;
  PetscFunctionBegin;
  PetscOptionsHeadBegin(PetscOptionsObject, "KSP IDR options");
  PetscCall(PetscOptionsInt("-ksp_idr_s", "Shadow vectors; more take fewer iterations and more memory",
                            "PseudodiffIDRSetS", s, &s, nullptr));
  PetscCall(idrSetS(ksp, s));
  PetscOptionsHeadEnd();
  PetscFunctionReturn(PetscErrorCode{});
}

PetscErrorCode idrView(KSP ksp, PetscViewer viewer) {
  return guarded(ksp, __func__, [&] {
    PetscBool ascii = PETSC_FALSE;
    check(PetscObjectTypeCompare(asObject(viewer), PETSCVIEWERASCII, &ascii));
    const auto s = static_cast<int>(idrDataOf(ksp).s);
    if (ascii)
      check(PetscViewerASCIIPrintf(viewer, "  s=%d, in %d vectors\n", s, Recurrence::workVectors(s)));
  });
}

PetscErrorCode idrDestroy(KSP ksp) {
  return guarded(ksp, __func__, [&] {
    delete static_cast<IdrData*>(std::exchange(ksp->data, nullptr));
    check(PetscObjectComposeFunction(asObject(ksp), setterName, nullptr));
  });
}

PetscErrorCode idrCreate(KSP ksp) {
  return guarded(ksp, __func__, [&] {
    ksp->data = new IdrData;
    check(KSPSetSupportedNorm(ksp, KSP_NORM_UNPRECONDITIONED, PC_RIGHT, 3));
    check(KSPSetSupportedNorm(ksp, KSP_NORM_PRECONDITIONED, PC_LEFT, 2));
    check(KSPSetSupportedNorm(ksp, KSP_NORM_NONE, PC_RIGHT, 1));
    check(KSPSetSupportedNorm(ksp, KSP_NORM_NONE, PC_LEFT, 1));
    ksp->ops->setup = idrSetUp;
    ksp->ops->solve = idrSolve;
    ksp->ops->buildsolution = idrBuildSolution;
    ksp->ops->buildresidual = KSPBuildResidualDefault;
    ksp->ops->setfromoptions = idrSetFromOptions;
    ksp->ops->view = idrView;
    ksp->ops->destroy = idrDestroy;
    check(PetscObjectComposeFunction(asObject(ksp), setterName, idrSetS));
  });
}

}  // namespace

void registerType() {
  check(KSPInitializePackage());
  PetscErrorCode (*existing)(KSP) = nullptr;
  check(PetscFunctionListFind(KSPList, KSPIDR, &existing));
  if (existing == nullptr) check(KSPRegister(KSPIDR, idrCreate));
}

}  // namespace pseudodiff::idr

PetscErrorCode PseudodiffIDRSetS(KSP ksp, PetscInt s) {
  using namespace pseudodiff;
  PetscFunctionBegin;
  PetscValidHeaderSpecific(ksp, KSP_CLASSID, 1);
  PetscErrorCode (*setter)(KSP, PetscInt) = nullptr;
  PetscCall(PetscObjectQueryFunction(asObject(ksp), idr::setterName, &setter));
  if (setter != nullptr) PetscCall(setter(ksp, s));
  PetscFunctionReturn(PetscErrorCode{});
}
