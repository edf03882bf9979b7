#include "simulation/solver/krylov.hpp"

#include <pseudodiff/idr.h>
#include <pseudodiff/ladder.h>

namespace helmholtz {

using pseudodiff::check;
using pseudodiff::OwnedKSP;
using pseudodiff::OwnedPC;

namespace {

// From this many points on memory counts for more, and plain GMRES keeps half the vectors.
constexpr double largeGridPoints = 1e6;
constexpr int smallGridRestart = 8, largeGridRestart = 5, leanRestart = 3;
// Sweeps need hardly any history, and in 3D none. GCR then holds the fewest vectors, and has its residual at
// hand.
constexpr int smallSweptRestart = 4, largeSweptRestart = 2, leanSweptRestart = 1;
// Factors leave a few misplaced resonances, which a restart would forget. They dwarf the vectors.
constexpr int factoredRestart = 30;
// A method has stalled once this many iterations have left more than this share of the residual.
struct Stall {
  Index iterations;
  double share;
};
constexpr Stall usualStall{30, 0.5}, sweptStall{12, 0.2};
// IDR's s where the user asks for the method, and the largest whose vector work pays after a stall.
constexpr int usualShadowVectors = 4, mostShadowVectors = 16;
// On a grid this small the vectors stay in the cache, and a body of high contrast needs more of them.
constexpr double tinyGridPoints = 1e5;
constexpr int mostShadowVectorsIfTiny = 40;
// Beside two for each shadow vector: three to work in, the solution and the right-hand side.
constexpr int otherIdrVectors = 5, otherGmresVectors = 5;

bool isAmong(const std::string& name, const std::vector<std::string>& names) {
  return std::find(names.begin(), names.end(), name) != names.end();
}

bool restarts(const KrylovChoice& choice) { return choice.type.find("gmres") != std::string::npos; }

double vectorsOf(const KrylovChoice& choice) {
  // The solution, a right-hand side that is mostly zeros, and the method's own.
  if (choice.type == KSPGCR && choice.size > 0)
    return 1.25 + (choice.single ? 0.5 : 1) * (2 * choice.size + 1);
  if (choice.type == KSPFGMRES) return 2 * choice.size + 6;
  if (choice.type == KSPIDR) return 2 * choice.size + otherIdrVectors;
  return restarts(choice) ? choice.size + otherGmresVectors : 9;
}

}  // namespace

std::string KrylovChoice::text() const {
  return restarts(*this) || type == KSPIDR || (type == KSPGCR && size > 0)
             ? pseudodiff::joined(type, "(", size, ")")
             : type;
}

KrylovChoice firstKrylov(const SolverSettings& settings, double points, bool sweeps) {
  if (settings.method == KSPIDR) return {KSPIDR, settings.shadowVectors.value_or(usualShadowVectors)};
  if (settings.method == KSPGCR) return {KSPGCR};
  const bool large = points >= largeGridPoints || settings.lean;
  const int sweptRestart = !large                               ? smallSweptRestart
                           : settings.isVolume || settings.lean ? leanSweptRestart
                                                                : largeSweptRestart;
  if (sweeps && settings.leavesMethodToUs() && !settings.needsGmres)
    return {KSPGCR, sweptRestart, !settings.doublePreconditioner};
  const std::string type =
      settings.method.value_or((large && !sweeps) || settings.onLeft ? KSPGMRES : KSPFGMRES);
  if (sweeps && !settings.method && type == KSPFGMRES) return {type, settings.restart.value_or(sweptRestart)};
  return {type, settings.restart.value_or(settings.lean ? leanRestart
                                          : large       ? largeGridRestart
                                                        : smallGridRestart)};
}

// The estimate of memory has counted on sweeps, which the medium may not get.
KrylovChoice firstKrylovThatFits(const SolverSettings& settings, double points, PC pc) {
  KrylovChoice choice = firstKrylov(settings, points, isSweeping(pc));
  if (!settings.leavesMethodToUs()) return choice;
  if (methodOf(pc) == PC_PSEUDODIFF_METHOD_DIRECT) choice = {KSPGMRES, factoredRestart};
  const double room = krylovVectors(settings, points) + settings.spareVectors;
  if (vectorsOf(choice) > room)
    choice = {KSPGMRES, std::min(static_cast<int>(room) - otherGmresVectors, choice.size)};
  return choice.size >= 1 ? choice : firstKrylov(settings, points, true);
}

// Short restarts forget the resonances of a body that traps waves, and IDR does not.
std::optional<KrylovChoice> krylovAfterStall(const SolverSettings& settings, double points) {
  const int fitting =
      (static_cast<int>(krylovVectors(settings, points)) + settings.spareVectors - otherIdrVectors) / 2;
  if (!settings.leavesMethodToUs() || (fitting < 1 && !settings.shadowVectors)) return {};
  const int most = points < tinyGridPoints ? mostShadowVectorsIfTiny : mostShadowVectors;
  return KrylovChoice{KSPIDR, settings.shadowVectors.value_or(std::min(fitting, most))};
}

bool hasStalled(const std::vector<double>& history, Index start, bool sweeps) {
  const auto [iterations, share] = sweeps ? sweptStall : usualStall;
  return sizeOf(history) - start > iterations && history.back() > share * history.end()[-1 - iterations];
}

std::optional<PCPseudodiffMethod> methodOf(PC pc) {
  PetscBool ours = PETSC_FALSE;
  PCPseudodiffMethod method{};
  check(PetscObjectTypeCompare(pseudodiff::asObject(pc), PCPSEUDODIFF, &ours));
  if (!ours) return {};
  check(PCPseudodiffGetMethod(pc, &method));
  return method;
}

double krylovVectors(const SolverSettings& settings, double points) {
  return vectorsOf(firstKrylov(settings, points, settings.expectsSweeps));
}

SolverOptionsInForce::SolverOptionsInForce(const SolverSettings& settings) : pushed_(settings.database) {
  if (pushed_) check(PetscOptionsPush(settings.database.get()));
}

SolverOptionsInForce::~SolverOptionsInForce() {
  if (pushed_) static_cast<void>(PetscOptionsPop());
}

OwnedPC preconditionerFor(MPI_Comm comm, const SolverSettings& settings,
                          const std::optional<PaperModel>& paper) {
  check(PseudodiffInitializePackage());
  OwnedPC pc;
  check(PCCreate(comm, pc.out()));
  // PETSc's ILU is for one rank. On more, each factors its own block.
  if (settings.preconditioner == PCILU && ranksIn(comm) > 1) {
    check(PCSetType(pc, PCBJACOBI));
    return pc;
  }
  check(PCSetType(pc, settings.preconditioner.c_str()));
#ifdef PETSC_HAVE_MUMPS
  if (settings.preconditioner == PCLU) check(PCFactorSetMatSolverType(pc, MATSOLVERMUMPS));
#endif
  if (paper && settings.paperVariant) {
    check(PCPseudodiffSetNodes(pc, paper->nodes));
    if (paper->layerNodes > 0) check(PCPseudodiffSetLayerNodes(pc, paper->layerNodes));
  }
  check(PCPseudodiffSetTrial(pc, PETSC_FALSE));  // see plan_watch.hpp
  check(PCPseudodiffSetFactorMemory(pc, settings.spareBytes.value_or(PETSC_DECIDE)));
  check(PCSetFromOptions(pc));
  return pc;
}

void setUpPreconditioner(PC pc, const SolverSettings& settings, Mat matrix) {
  auto entries = pseudodiff::OwnedMat::sharing(matrix);
  if (!isAmong(settings.preconditioner, {PCPSEUDODIFF, PCNONE, PCJACOBI}))
    check(MatConvert(matrix, MATAIJ, MAT_INITIAL_MATRIX, entries.out()));
  check(PCSetOperators(pc, matrix, entries));
  check(PCSetUp(pc));
  check(PCSetUpOnBlocks(pc));
}

OwnedKSP krylovMethodFor(PC pc, const SolverSettings& settings, const KrylovChoice& choice) {
  OwnedKSP ksp;
  check(KSPCreate(PetscObjectComm(pseudodiff::asObject(pc)), ksp.out()));
  check(KSPSetPC(ksp, pc));
  check(KSPSetSkipPCSetFromOptions(ksp, PETSC_TRUE));
  check(KSPSetType(ksp, choice.type.c_str()));
  if (restarts(choice)) check(KSPGMRESSetRestart(ksp, choice.size));
  if (choice.type == KSPGCR && choice.size > 0) check(KSPGCRSetRestart(ksp, choice.size));
  if (choice.type == KSPIDR) check(PseudodiffIDRSetS(ksp, choice.size));
  // On the right, a method measures the true residual.
  const bool takesRight =
      isAmong(choice.type, {KSPGMRES, KSPLGMRES, KSPDGMRES, KSPBCGS, KSPBCGSL, KSPCGS, KSPTFQMR});
  if (takesRight && !settings.sideIsChosen) check(KSPSetPCSide(ksp, PC_RIGHT));
  check(KSPSetFromOptions(ksp));
  return ksp;
}

void tryOutSolver(MPI_Comm comm, const SolverSettings& settings) {
  const SolverOptionsInForce inForce(settings);
  krylovMethodFor(preconditionerFor(comm, settings, {}), settings, firstKrylov(settings, 0, false));
}

}  // namespace helmholtz
