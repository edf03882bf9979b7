#include <utility>

#include "app/commands.hpp"
#include "app/console/console.hpp"
#include "app/job/failure.hpp"
#include "app/results/field_pictures.hpp"
#include "app/results/run_files.hpp"
#include "app/results/summary.hpp"
#include "app/survey/solves.hpp"
#include "formats/input_error.hpp"
#include "simulation/common/stages.hpp"

namespace helmholtz {

namespace {

// `finished` holds on the first rank.
std::vector<Index> pendingTasks(const Job& job, const std::vector<Outcome>& finished) {
  std::string done(job.survey.tasks(), 'n');
  for (const Outcome& outcome : finished) done[outcome.task] = 'y';
  broadcast(PETSC_COMM_WORLD, done);
  std::vector<Index> pending;
  for (Index task = 0; task < sizeOf(done); ++task)
    if (done[task] == 'n') pending.push_back(task);
  return pending;
}

// Moves the outcomes of the other groups to the first rank, one at a time, and puts all in order.
void collectOutcomes(std::vector<Outcome>& outcomes, Index total) {
  MPI_Comm world = PETSC_COMM_WORLD;
  if (rankIn(world) > 0) {
    for (const Outcome& outcome : std::exchange(outcomes, {})) {
      const std::string line = encoded(outcome);
      checkMpi(MPI_Send(line.data(), static_cast<int>(line.size()), MPI_CHAR, 0, 0, world));
    }
    return;
  }
  while (sizeOf(outcomes) < total) {
    MPI_Status status;
    int length = 0;
    checkMpi(MPI_Probe(MPI_ANY_SOURCE, 0, world, &status));
    checkMpi(MPI_Get_count(&status, MPI_CHAR, &length));
    std::string line(length, ' ');
    checkMpi(MPI_Recv(line.data(), length, MPI_CHAR, status.MPI_SOURCE, 0, world, MPI_STATUS_IGNORE));
    const std::optional<Outcome> outcome = decodedOutcome(line);
    if (!outcome) throw pseudodiff::Error(PETSC_ERR_PLIB, "A group's result arrived damaged.");
    outcomes.push_back(*outcome);
  }
  std::sort(outcomes.begin(), outcomes.end(), [](const auto& a, const auto& b) { return a.task < b.task; });
}

void sayWritten(const Job& job) {
  std::vector<std::string> paths = job.destinations.fieldsOf(job.survey, {});
  if (job.survey.tasks() > 1)
    for (std::string& path : paths) path += joined(" and ", job.survey.tasks() - 1, " like it");
  for (const std::string& path : job.destinations.wholeRunFiles()) paths.push_back(path);
  if (!paths.empty()) say(headed("Wrote", listText(paths)));
}

// On the first rank. Returns what failed, if anything.
std::string finishJob(const Job& job, const std::vector<Outcome>& outcomes, const RunCost& cost) {
  std::vector<Outcome> failed;
  std::copy_if(outcomes.begin(), outcomes.end(), std::back_inserter(failed),
               [](const Outcome& outcome) { return !outcome.convergence.converged; });
  writeRunFiles(job, outcomes, cost);
  sayCost(cost);
  if (!failed.empty()) return failureText(job, failed);
  sayWritten(job);
  return "";
}

}  // namespace

void solveJob(const Options& options) {
  Seconds reading;
  const Job job = [&] {
    const TimedStage stage(Stage::setUp, reading.setUp);
    return readJob(options, warn);
  }();
  sayModel(job);
  sayGrids(job);

  if (job.destinations.setUpPicture) drawSetUp(*job.destinations.setUpPicture, job);

  const Journal journal(job);
  std::vector<Outcome> outcomes;
  onFirstRank(PETSC_COMM_WORLD, [&] { outcomes = journal.open(); });
  if (!outcomes.empty())
    say(headed("Resumed",
               joined(outcomes.size(), " of ", job.survey.tasks(), " solves were finished earlier")));
  const std::vector<Outcome> solved = solveTasks(job, pendingTasks(job, outcomes), journal);
  const RunCost cost = costOf(PETSC_COMM_WORLD, reading, solved);
  outcomes.insert(outcomes.end(), solved.begin(), solved.end());
  collectOutcomes(outcomes, job.survey.tasks());

  std::string failure;
  onFirstRank(PETSC_COMM_WORLD, [&] {
    failure = finishJob(job, outcomes, cost);
    if (failure.empty()) journal.remove();
  });
  broadcast(PETSC_COMM_WORLD, failure);
  if (!failure.empty()) throw NotConverged(failure);
}

}  // namespace helmholtz
