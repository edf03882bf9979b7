#include "simulation/simulation.hpp"

#include "simulation/resampling/own_samples.hpp"
#include "simulation/sources/point_stencil.hpp"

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

OwnedVec Simulation::solveOnGrid(const SolveRequest& request, Solution& solution) {
  OwnedVec b;
  {
    const TimedStage stage(Stage::setUp, solution.seconds.setUp);
    if (!equation_) equation_ = std::make_unique<Equation>(comm_, problem_, frequency_);
    if (!solver_)
      solver_ = std::make_unique<Solver>(equation_->matrix(), problem_.solver, problem_.model.paper);
    b = equation_->rightHandSide(request.shot);
  }
  const TimedStage stage(Stage::solve, solution.seconds.solve);
  OwnedVec x = equation_->newVector();
  solution.convergence = solver_->solve(b, x, request.afterIteration);
  return x;
}

void Simulation::measure(OwnedVec field, const SolveRequest& request, Solution& solution) {
  const TimedStage stage(Stage::output, solution.seconds.output);
  equation_->solutionToPressure(field);
  const SourceGrid grid = equation_->grid();
  if (request.isLast) equation_.reset();
  solution.recorded = sampleField(grid, problem_.survey.receivers, ReadEntries(field).data());
  solution.field = interpolateToModel(grid, ReadEntries(field).data(), problem_.model.grid());
  const std::optional<OwnSamples>& own = problem_.model.own;
  if (!own) field.reset();
  if (request.withImpedance) solution.field.impedance.resize(solution.field.pressure.size());
  // The paper's models have no units, so only an outline needs their medium.
  const MaterialMap* medium =
      problem_.model.paper && !request.withImpedance ? nullptr : &problem_.model.medium;
  solution.focus = measureFocus(solution.field, medium, problem_.census, frequency_, problem_.focusRegion);
  if (!own) return;
  if (request.withImpedance) solution.whole = std::move(solution.field);
  solution.field = {};
  solution.field = fieldAtOwnSamples(grid, ReadEntries(field).data(), *own, problem_.census);
}

}  // namespace helmholtz
