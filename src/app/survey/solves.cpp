#include "app/survey/solves.hpp"

#include <map>

#include "app/console/console.hpp"
#include "app/console/progress.hpp"
#include "app/results/field_files.hpp"
#include "app/results/summary.hpp"
#include "formats/field_output.hpp"
#include "formats/input_error.hpp"
#include "simulation/simulation.hpp"

namespace helmholtz {

namespace {

Solution solveShowingProgress(Simulation& simulation, const Job& job, SolveRequest request) {
  const bool monitored = job.options.hasAnyOf({"-ksp_monitor", "-ksp_monitor_true_residual"});
  Progress progress(rankIn(job.resources.comm) == 0 && !monitored, job.survey.tasks() == 1);
  request.afterIteration = [&](const Convergence& state) { progress.show(state); };
  return simulation.solve(request);
}

// `later` are the tasks that follow in this simulation.
Outcome solveAndWrite(Simulation& simulation, const Job& job, Index number, std::vector<Index> later) {
  for (Index& other : later) other = job.survey.task(other).shot;
  const Task task = job.survey.task(number);
  const std::vector<std::string> paths = job.destinations.fieldsOf(job.survey, task);
  const bool draws = std::any_of(paths.begin(), paths.end(), isPicture);
  Solution solution = solveShowingProgress(
      simulation, job, {task.shot, draws, later.empty(), {}, job.survey.traces.has_value(), false, later});
  if (solution.convergence.converged) {
    const TimedStage stage(Stage::output, solution.seconds.output);
    writeFieldFiles(job, task, solution);
  }
  return outcomeOf(number, solution);
}

}  // namespace

std::vector<Outcome> solveTasks(const Job& job, const std::vector<Index>& tasks, const Journal& journal) {
  const int group = static_cast<int>(Index{rankIn(job.resources.comm)} * job.resources.groups /
                                     ranksIn(job.resources.comm));
  const SplitComm groupComm(job.resources.comm, group);
  std::map<Index, std::vector<Index>> byFrequency;
  for (Index i = group; i < sizeOf(tasks); i += job.resources.groups)
    byFrequency[job.survey.task(tasks[i]).frequency].push_back(tasks[i]);

  std::vector<Outcome> outcomes;
  for (const auto& [index, own] : byFrequency) {
    Simulation simulation(groupComm, job, job.survey.frequencies[index]);
    if (simulation.isIdle()) continue;
    for (auto task = own.begin(); task != own.end(); ++task) {
      const Outcome outcome = solveAndWrite(simulation, job, *task, {task + 1, own.end()});
      onFirstRank(simulation.comm(), [&] {
        if (outcome.convergence.converged) journal.record(outcome);
        say(outcomeText(job, outcome), true);
        outcomes.push_back(outcome);
      });
    }
  }
  return outcomes;
}

}  // namespace helmholtz
