#include "simulation/simulation.hpp"

#include <pseudodiff/helmholtz.h>

#include "simulation/resampling/own_samples.hpp"
#include "simulation/solver/direct_cost.hpp"
#include "support/threads.hpp"

namespace helmholtz {

using pseudodiff::OwnedVec;
using pseudodiff::ReadEntries;

Simulation::Simulation(MPI_Comm comm, const Problem& problem, double frequency)
    : problem_(problem),
      frequency_(frequency),
      idle_(rankIn(comm) >= problem.gridAt(frequency).axes[0].size),
      comm_(comm, idle_ ? 1 : 0) {}

Solution Simulation::solve(const SolveRequest& request) {
  Solution solution;
  if (idle_) return solution;
  OwnedVec field = solveOnGrid(request, solution);
  if (request.isLast) solver_.reset();
  if (solution.convergence.converged) measure(std::move(field), request, solution);
  return solution;
}

void Simulation::setUp() {
  if (mediumIsNew_ && equation_) equation_->loadMedium();
  if (mediumIsNew_ && solver_) solver_->setUpAgain();
  if (std::exchange(mediumIsNew_, false)) lastIterations_ = 0;
  if (!equation_) equation_ = std::make_unique<Equation>(comm_, problem_, frequency_);
  if (!solver_)
    solver_ = std::make_unique<Solver>(equation_->matrix(), problem_.solver, problem_.model.paper);
}

const Equation& Simulation::equation() {
  setUp();
  return *equation_;
}

Convergence Simulation::radiate(Vec forcing, const Observer& afterIteration) {
  equation().forcingToRightHandSide(forcing);
  const OwnedVec x = equation_->newVector();
  Convergence convergence = solver_->solve(forcing, x, afterIteration);
  pseudodiff::check(VecCopy(x, forcing));
  pseudodiff::check(MatHelmholtzSolutionToPressure(equation_->matrix(), forcing));
  return convergence;
}

void Simulation::factorIfThatWins(Index shots) {
  const SourceGrid& grid = equation_->grid();
  if (lastIterations_ == 0 || grid.dimensions != 2 || !solver_->mayFactor()) return;
  const auto threads = static_cast<int>(pseudodiff::reduced(comm_, MPI_SUM, pseudodiff::usableThreads()));
  const double spareBytes = problem_.solver.spareVectors * pointsIn(grid) * sizeof(Complex);
  if (directSolverWins(grid, problem_.settings.order, {shots, static_cast<double>(lastIterations_), threads},
                       spareBytes))
    solver_->factor();
}

// The equation remembers the incident field of one shot only.
std::vector<Index> Simulation::shotsToSolveWith(const SolveRequest& request) const {
  std::vector<Index> shots{request.shot};
  if (problem_.survey.solvesDirectField() || !problem_.survey.waves.empty() || request.laterShots.empty())
    return shots;
  const Index others = std::min(solver_->shotsAtOnce() - 1, sizeOf(request.laterShots));
  shots.insert(shots.end(), request.laterShots.begin(), request.laterShots.begin() + others);
  return shots;
}

OwnedVec Simulation::solveOnGrid(const SolveRequest& request, Solution& solution) {
  if (auto ahead = solvedAhead_.extract(request.shot)) {
    solution.convergence = std::move(ahead.mapped().convergence);
    return std::move(ahead.mapped().solution);
  }
  const bool needsDirectField = problem_.survey.solvesDirectField() && !problem_.model.paper;
  std::vector<Index> shots;
  std::vector<OwnedVec> b, x;
  {
    const TimedStage stage(Stage::setUp, solution.seconds.setUp);
    setUp();
    factorIfThatWins(1 + sizeOf(request.laterShots));
    shots = shotsToSolveWith(request);
    for (const Index shot : shots)
      if (!needsDirectField) b.push_back(equation_->rightHandSide(shot));
  }
  const TimedStage stage(Stage::solve, solution.seconds.solve);
  if (needsDirectField && b.emplace_back(scatteredRightHandSide(request, solution)) == nullptr) return {};
  while (x.size() < b.size()) x.push_back(equation_->newVector());
  std::vector<Convergence> states = solver_->solve(b, x, request.afterIteration);
  for (Index i = 1; i < sizeOf(shots); ++i) solvedAhead_[shots[i]] = {std::move(x[i]), std::move(states[i])};
  solution.convergence = std::move(states[0]);
  lastIterations_ = solution.convergence.iterations;
  return std::move(x[0]);
}

OwnedVec Simulation::scatteredRightHandSide(const SolveRequest& request, Solution& solution) {
  const Equation::Direct direct = equation_->directProblem(request.shot);
  OwnedVec pressure = equation_->newVector();
  solution.convergence = Solver(direct.matrix, problem_.solver, {})
                             .solve(direct.rightHandSide, pressure, request.afterIteration);
  if (!solution.convergence.converged) return {};
  return equation_->scatteredRightHandSide(request.shot, direct, std::move(pressure));
}

void Simulation::measure(OwnedVec field, const SolveRequest& request, Solution& solution) {
  const TimedStage stage(Stage::output, solution.seconds.output);
  equation_->solutionToPressure(field);
  if (request.keepsGridField)
    solution.onGrid = problem_.census.airSamples > 0 ? equation_->copyOf(field) : OwnedVec::sharing(field);
  equation_->finishPressure(field);
  const SourceGrid grid = equation_->grid();
  solution.recorded = equation_->recordedAt(problem_.survey.receiversOf(request.shot), field);
  if (request.isLast) equation_.reset();
  if (request.recordsOnly) return;
  solution.field = interpolateToModel(grid, ReadEntries(field).data(), problem_.model.grid());
  if (request.withImpedance) solution.field.impedance.resize(solution.field.pressure.size());
  solution.focus =
      measureFocus(problem_, request.shot, frequency_, grid, ReadEntries(field).data(), solution.field);
  if (!request.withImpedance) solution.field.impedance = std::vector<float>();
  const std::optional<OwnSamples>& own = problem_.model.own;
  if (!own) return;
  if (request.withImpedance) solution.whole = std::move(solution.field);
  solution.field = {};
  solution.field = fieldAtOwnSamples(grid, ReadEntries(field).data(), *own, problem_.census);
}

}  // namespace helmholtz
