#include "app/survey/solves.hpp"

#include <map>

#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "app/results/field_files.hpp"
#include "app/results/summary.hpp"
#include "app/solver/equation.hpp"
#include "app/solver/progress.hpp"
#include "app/sources/point_stencil.hpp"
#include "app/stages.hpp"

namespace helmholtz {

namespace {

// The solves of one group at one frequency.
class FrequencyRun {
 public:
  FrequencyRun(MPI_Comm comm, const Job& job, double frequency)
      : comm_(comm), job_(job), frequency_(frequency) {}

  // After the `last` solve, the operator's memory is free for the output.
  Outcome run(Index task, bool last) {
    Outcome outcome;
    outcome.task = task;
    pseudodiff::OwnedVec field = solve(outcome);
    if (last) solver_.reset();
    if (outcome.convergence.converged) writeResults(std::move(field), last, outcome);
    return outcome;
  }

 private:
  pseudodiff::OwnedVec setUp(Outcome& outcome) {
    const TimedStage stage(Stage::setUp, outcome.seconds.setUp);
    if (!equation_) {
      equation_ = std::make_unique<Equation>(comm_, job_, frequency_);
      solver_ = std::make_unique<Solver>(equation_->matrix(), job_.model.paper);
    }
    return equation_->rightHandSide(job_.survey.task(outcome.task).shot);
  }

  pseudodiff::OwnedVec solve(Outcome& outcome) {
    const pseudodiff::OwnedVec b = setUp(outcome);
    const TimedStage stage(Stage::solve, outcome.seconds.solve);
    pseudodiff::OwnedVec x = equation_->newVector();
    Progress progress(rankIn(PETSC_COMM_WORLD) == 0, job_.survey.tasks() == 1);
    outcome.convergence = solver_->solve(b, x, [&](const Convergence& state) { progress.show(state); });
    if (outcome.convergence.tolerance >= 1)
      refuse("-ksp_rtol and -ksp_atol allow a relative residual of ", outcome.convergence.tolerance,
             ", which a field of zeros meets. Lower them, as in -ksp_rtol 1e-6.");
    return x;
  }

  void writeResults(pseudodiff::OwnedVec field, bool last, Outcome& outcome) {
    const TimedStage stage(Stage::output, outcome.seconds.output);
    equation_->solutionToPressure(field);
    const SourceGrid grid = equation_->grid();
    if (last) equation_.reset();
    outcome.recorded = sampleField(grid, job_.survey.receivers, pseudodiff::ReadEntries(field).data());
    ModelField onModel = interpolateToModel(grid, pseudodiff::ReadEntries(field).data(), job_.model.grid());
    field.reset();
    outcome.focus = measureAndWrite(job_, job_.survey.task(outcome.task), std::move(onModel));
  }

  MPI_Comm comm_;
  const Job& job_;
  double frequency_;
  std::unique_ptr<Equation> equation_;
  std::unique_ptr<Solver> solver_;
};

}  // namespace

std::vector<Outcome> solveTasks(const Job& job, const std::vector<Index>& tasks, const Journal& journal) {
  const int group =
      static_cast<int>(Index{rankIn(PETSC_COMM_WORLD)} * job.groups / ranksIn(PETSC_COMM_WORLD));
  const SplitComm groupComm(PETSC_COMM_WORLD, group);
  std::map<Index, std::vector<Index>> byFrequency;
  for (Index i = group; i < sizeOf(tasks); i += job.groups)
    byFrequency[job.survey.task(tasks[i]).frequency].push_back(tasks[i]);

  std::vector<Outcome> outcomes;
  for (const auto& [index, own] : byFrequency) {
    const double frequency = job.survey.frequencies[index];
    // The operator and the transforms work on whole planes, so ranks beyond their number would have nothing.
    const bool hasPlane = rankIn(groupComm) < job.gridAt(frequency).axes[0].size;
    const SplitComm comm(groupComm, hasPlane ? 0 : 1);
    if (!hasPlane) continue;
    FrequencyRun run(comm, job, frequency);
    for (const Index task : own) {
      const Outcome outcome = run.run(task, task == own.back());
      onFirstRank(comm, [&] {
        if (outcome.convergence.converged) journal.record(outcome);
        say(outcomeText(job, outcome), true);
        outcomes.push_back(outcome);
      });
    }
  }
  return outcomes;
}

}  // namespace helmholtz
