#include "app/solver/krylov.hpp"

#include <pseudodiff/pc.h>

#include "app/options/arguments.hpp"
#include "app/solver/pages.hpp"

namespace helmholtz {

using pseudodiff::check;
using pseudodiff::OwnedKSP;
using pseudodiff::OwnedPC;

namespace {

struct KrylovChoice {
  std::string type;
  int restart;
};

// On a large grid memory counts for more, and plain GMRES keeps half the vectors.
KrylovChoice defaultKrylov(double points) {
  return points < 1e6 ? KrylovChoice{KSPFGMRES, 8} : KrylovChoice{KSPGMRES, 5};
}

KrylovChoice chosenKrylov(double points) {
  KrylovChoice choice = defaultKrylov(points);
  if (rawOption("-ksp_pc_side") == "left" || rawOption("-ksp_norm_type") == "preconditioned")
    choice.type = KSPGMRES;
  return {textOption("-ksp_type").value_or(choice.type),
          countOption("-ksp_gmres_restart").value_or(choice.restart)};
}

bool isAmong(const std::string& name, const std::vector<std::string>& names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

OwnedKSP krylovMethodFor(PC pc, const KrylovChoice& choice) {
  OwnedKSP ksp;
  check(KSPCreate(PetscObjectComm(pseudodiff::asObject(pc)), ksp.out()));
  check(KSPSetPC(ksp, pc));
  check(KSPSetSkipPCSetFromOptions(ksp, PETSC_TRUE));
  check(KSPSetType(ksp, choice.type.c_str()));
  check(KSPGMRESSetRestart(ksp, choice.restart));
  // On the right, a method measures the true residual.
  const bool takesRight =
      isAmong(choice.type, {KSPGMRES, KSPLGMRES, KSPDGMRES, KSPBCGS, KSPBCGSL, KSPCGS, KSPTFQMR});
  if (takesRight && !isGiven("-ksp_pc_side") && !isGiven("-ksp_norm_type"))
    check(KSPSetPCSide(ksp, PC_RIGHT));
  check(KSPSetFromOptions(ksp));
  return ksp;
}

std::string preconditionerType() { return textOption("-pc_type").value_or(PCPSEUDODIFF); }

OwnedPC preconditionerFor(MPI_Comm comm, const std::optional<PaperModel>& paper) {
  check(PseudodiffInitializePackage());
  OwnedPC pc;
  check(PCCreate(comm, pc.out()));
  // PETSc's ILU is for one rank. On more, each factors its own block.
  if (preconditionerType() == PCILU && ranksIn(comm) > 1) {
    const auto levels = textOption("-pc_factor_levels");
    if (levels) check(PetscOptionsSetValue(nullptr, "-sub_pc_factor_levels", levels->c_str()));
    check(PCSetType(pc, PCBJACOBI));
    return pc;
  }
  check(PCSetType(pc, preconditionerType().c_str()));
#ifdef PETSC_HAVE_MUMPS
  if (preconditionerType() == PCLU) check(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
#endif
  if (paper && rawOption("-pc_pseudodiff_variant") == "paper") {
    check(PCPseudodiffSetNodes(pc, paper->nodes));
    if (paper->layerNodes > 0) check(PCPseudodiffSetLayerNodes(pc, paper->layerNodes));
  }
  check(PCSetFromOptions(pc));
  return pc;
}

// Short restarts forget the resonances of a body that traps waves, and BiCGStab does not. So unless the user
// chose the method, it takes over once this many iterations have failed to halve the residual.
constexpr Index stallIterations = 30;

bool mayChangeMethod() {
  return preconditionerType() == PCPSEUDODIFF && !isGiven("-ksp_type") && !isGiven("-ksp_gmres_restart") &&
         !isGiven("-ksp_pc_side") && !isGiven("-ksp_norm_type");
}

bool hasStalled(const std::vector<double>& history) {
  return sizeOf(history) > stallIterations && history.back() > history.end()[-1 - stallIterations] / 2;
}

enum class Takeover { ruledOut, possible, due, done };

struct Watch {
  Convergence& state;
  const Solver::Observer& afterIteration;
  Takeover takeover;
  Index earlierIterations = 0;
  double firstNorm = 0;

  // A step of BiCGStab, when it has taken over, costs and counts as two iterations.
  PetscInt iterationsPerStep() const { return takeover == Takeover::done ? 2 : 1; }
};

PetscErrorCode recordIteration(KSP ksp, PetscInt iteration, PetscReal norm, void* context) {
  return pseudodiff::guarded(ksp, __func__, [&] {
    Watch& watch = *static_cast<Watch*>(context);
    if (watch.firstNorm == 0) watch.firstNorm = norm;
    watch.state.iterations = watch.earlierIterations + iteration * watch.iterationsPerStep();
    const double relative = norm > 0 ? norm / watch.firstNorm : norm;
    watch.state.history.resize(watch.state.iterations + 1, relative);
    watch.state.history.back() = relative;
    if (watch.takeover == Takeover::possible && hasStalled(watch.state.history)) {
      watch.takeover = Takeover::due;
      check(KSPSetTolerances(ksp, PETSC_DEFAULT, PETSC_DEFAULT, PETSC_DEFAULT, iteration));
    }
    watch.afterIteration(watch.state);
  });
}

std::string methodText(KSP ksp, const KrylovChoice& choice, const KrylovChoice& last) {
  PC pc = nullptr;
  PCType type = nullptr;
  check(KSPGetPC(ksp, &pc));
  check(PCGetType(pc, &type));
  const bool restarts = choice.type.find("gmres") != std::string::npos;
  return pseudodiff::joined(choice.type, restarts ? pseudodiff::joined("(", choice.restart, ")") : "",
                            last.type != choice.type ? " then " + last.type : "", " with ", type);
}

}  // namespace

Solver::Solver(Mat matrix, const std::optional<PaperModel>& paper)
    : matrix_(matrix), pc_(preconditionerFor(PetscObjectComm(pseudodiff::asObject(matrix)), paper)) {
  PetscInt rows = 0;
  check(MatGetSize(matrix, &rows, nullptr));
  points_ = static_cast<double>(rows);
  auto entries = pseudodiff::OwnedMat::sharing(matrix);
  if (!isAmong(preconditionerType(), {PCPSEUDODIFF, PCNONE, PCJACOBI}))
    check(MatConvert(matrix, MATAIJ, MAT_INITIAL_MATRIX, entries.out()));
  check(PCSetOperators(pc_, matrix, entries));
  check(PCSetUp(pc_));
  check(PCSetUpOnBlocks(pc_));
}

double Solver::residualNorm(Vec b, Vec x) const {
  pseudodiff::OwnedVec residual;
  PetscReal norm = 0;
  check(VecDuplicate(b, residual.out()));
  check(MatMult(matrix_, x, residual));
  check(VecAXPY(residual, -1, b));
  check(VecNorm(residual, NORM_2, &norm));
  return norm;
}

// Each attempt has a KSP of its own, whose vectors are gone before the true residual needs one.
Convergence Solver::solve(Vec b, Vec x, const Observer& afterIteration) const {
  Convergence state;
  Watch watch{state, afterIteration, mayChangeMethod() ? Takeover::possible : Takeover::ruledOut};
  KrylovChoice choice = chosenKrylov(points_);
  PetscReal normOfB = 0;
  check(VecNorm(b, NORM_2, &normOfB));
  releaseZeroPages(b);
  for (bool again = true; again;) {
    releaseFreedMemory();
    OwnedKSP ksp = krylovMethodFor(pc_, choice);
    PetscReal relative = 0, absolute = 0;
    PetscInt limit = 0, iterations = 0;
    check(KSPGetTolerances(ksp, &relative, &absolute, nullptr, &limit));
    state.tolerance = normOfB > 0 ? std::max(relative, absolute / normOfB) : relative;
    if (watch.earlierIterations > 0) {
      // The method's own measure must fall by as much as the true residual still has to.
      const double own = state.history.back() * 0.7 * state.tolerance / state.residual;
      check(KSPSetTolerances(
          ksp, state.historyIsPreconditioned ? own : 0.9 * state.tolerance, 0, PETSC_DEFAULT,
          (limit - static_cast<PetscInt>(watch.earlierIterations)) / watch.iterationsPerStep()));
      check(KSPSetInitialGuessNonzero(ksp, PETSC_TRUE));
    }
    check(KSPMonitorSet(ksp, recordIteration, &watch, nullptr));
    check(KSPSolve(ksp, b, x));
    KSPConvergedReason reason{};
    KSPNormType norm{};
    check(KSPGetConvergedReason(ksp, &reason));
    check(KSPGetIterationNumber(ksp, &iterations));
    check(KSPGetNormType(ksp, &norm));
    state.method = methodText(ksp, chosenKrylov(points_), choice);
    ksp.reset();
    releaseFreedMemory();

    const double before = state.residual;
    state.residual = normOfB == 0 ? 0 : residualNorm(b, x) / normOfB;
    state.converged = state.residual <= state.tolerance;
    state.iterations = watch.earlierIterations += iterations * watch.iterationsPerStep();
    state.historyIsPreconditioned = norm == KSP_NORM_PRECONDITIONED;
    state.reason = reason > 0 && !state.converged ? "DIVERGED_TRUE_RESIDUAL" : KSPConvergedReasons[reason];
    const bool progressed = iterations == state.iterations || state.residual < 0.99 * before;
    // Rounding can make GMRES's estimate drift from the truth, which PETSc calls a breakdown.
    const bool stoppedEarly = reason > 0 || reason == KSP_DIVERGED_BREAKDOWN;
    const bool changesMethod = watch.takeover == Takeover::due;
    again = !state.converged && state.iterations < limit &&
            (changesMethod || (stoppedEarly && norm != KSP_NORM_NONE && iterations > 0 && progressed));
    if (changesMethod) {
      choice.type = KSPBCGS;
      watch.takeover = Takeover::done;
    }
  }
  return state;
}

void readSolverOptions() {
  const OwnedPC pc = preconditionerFor(PETSC_COMM_WORLD, {});
  krylovMethodFor(pc, chosenKrylov(0));
}

int krylovVectors(double points) {
  const KrylovChoice choice = chosenKrylov(points);
  if (choice.type == KSPFGMRES) return 2 * choice.restart + 6;
  return choice.type.find("gmres") != std::string::npos ? choice.restart + 5 : 9;
}

}  // namespace helmholtz
