#include "simulation/solver/solver.hpp"

#include "simulation/solver/attempts.hpp"
#include "simulation/solver/lockstep.hpp"
#include "simulation/solver/pages.hpp"
#include "support/threads.hpp"

namespace helmholtz {

using pseudodiff::check;

namespace {

// On a larger grid one shot keeps the threads busy, and more would only take memory.
constexpr double mostLockstepPoints = 1e6;
// Beside GCR's directions and their images: the residual, the sweeps' own, and twice the solution and the
// right-hand side.
constexpr int otherLockstepVectors = 7;

}  // namespace

Solver::Solver(Mat matrix, SolverSettings settings, const std::optional<PaperModel>& paper)
    : matrix_(matrix), settings_(std::move(settings)) {
  const SolverOptionsInForce inForce(settings_);
  pc_ = preconditionerFor(comm(), settings_, paper);
  setUpPreconditioner(pc_, settings_, matrix);
  releaseFreedMemory();
}

void Solver::setUpAgain() {
  const SolverOptionsInForce inForce(settings_);
  direct_.reset();
  triedDirect_ = false;
  setUpPreconditioner(pc_, settings_, matrix_);
}

Convergence Solver::solve(Vec b, Vec x, const Observer& afterIteration) const {
  const SolverOptionsInForce inForce(settings_);
  if (direct_ != nullptr)
    return solveToTrueResidual(matrix_, direct_, directSettings(), b, x, afterIteration);
  return solveToTrueResidual(matrix_, pc_, settings_, b, x, afterIteration);
}

Index Solver::shotsAtOnce() const {
  const double points = pointsOf(matrix_);
  const bool mayShare =
      settings_.leavesMethodToUs() && !settings_.watchesKsp && direct_ == nullptr && isSweeping(pc_);
  if (!mayShare || points > mostLockstepPoints || ranksIn(comm()) > 1) return 1;
  const int vectors = 2 * firstKrylov(settings_, points, true).size + otherLockstepVectors;
  return std::clamp(settings_.spareVectors / vectors, 1, pseudodiff::usableThreads());
}

std::vector<Convergence> Solver::solve(const std::vector<pseudodiff::OwnedVec>& b,
                                       const std::vector<pseudodiff::OwnedVec>& x,
                                       const Observer& afterIteration) const {
  if (b.size() == 1 || !std::all_of(b.begin(), b.end(), fitsSingle)) {
    std::vector<Convergence> states(b.size());
    for (Index i = 0; i < sizeOf(b); ++i) states[i] = solve(b[i], x[i], afterIteration);
    return states;
  }
  const SolverOptionsInForce inForce(settings_);
  const int restart = firstKrylov(settings_, pointsOf(matrix_), true).size;
  std::vector<Convergence> states = iterateInLockstep(pc_, settings_, restart, b, x, afterIteration);
  for (Index i = 0; i < sizeOf(states); ++i)
    states[i] = solveToTrueResidual(matrix_, pc_, settings_, b[i], x[i], afterIteration, states[i]);
  return states;
}

SolverSettings Solver::directSettings() const {
  SolverSettings settings = settings_;
  settings.preconditioner = PCLU;
  return settings;
}

bool Solver::mayFactor() const {
#ifdef PETSC_HAVE_MUMPS
  return settings_.leavesMethodToUs() && !settings_.namesPreconditioner && !triedDirect_;
#else
  return false;
#endif
}

void Solver::factor() {
  const SolverOptionsInForce inForce(settings_);
  triedDirect_ = true;
  pseudodiff::OwnedPC pc = preconditionerFor(comm(), directSettings(), {});
  setUpPreconditioner(pc, directSettings(), matrix_);
  PCFailedReason failure = PC_NOERROR;
  check(PCGetFailedReason(pc, &failure));
  if (!pseudodiff::onAnyRank(comm(), failure != PC_NOERROR)) direct_ = std::move(pc);
}

}  // namespace helmholtz
