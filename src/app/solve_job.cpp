#include <utility>

#include "app/commands.hpp"
#include "app/console/console.hpp"
#include "app/job/failure.hpp"
#include "app/results/field_pictures.hpp"
#include "app/results/summary.hpp"
#include "app/survey/solves.hpp"
#include "formats/input_error.hpp"
#include "formats/pending_file.hpp"
#include "formats/receiver_output.hpp"
#include "simulation/common/stages.hpp"
#include "simulation/solver/memory.hpp"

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

RunCost costOf(Seconds own, const std::vector<Outcome>& solved) {
  std::vector<double> seconds{own.setUp, own.solve, own.output};
  for (const Outcome& outcome : solved) {
    seconds[0] += outcome.seconds.setUp;
    seconds[1] += outcome.seconds.solve;
    seconds[2] += outcome.seconds.output;
  }
  pseudodiff::reduceInPlace(PETSC_COMM_WORLD, MPI_MAX, seconds);
  return {{seconds[0], seconds[1], seconds[2]}, peakMemoryBytes(PETSC_COMM_WORLD)};
}

void writeAllRecordings(const Job& job, const std::vector<Outcome>& outcomes) {
  const ReceiverRoles& roles = job.survey.receiverRoles;
  Recordings recordings{job.model.grid().dimensions,
                        job.survey.frequencies,
                        {},
                        job.survey.receiversAsGiven,
                        {},
                        roles.names,
                        roles.byShot,
                        roles.secondAxisIsZ};
  for (const Shot& shot : job.survey.shots) recordings.shots.push_back(shot.name);
  for (const Outcome& outcome : outcomes)
    recordings.pressure.insert(recordings.pressure.end(), outcome.recorded.begin(), outcome.recorded.end());
  for (const std::string& path : job.destinations.recordings) writeRecordings(path, recordings);
}

void drawHistories(const std::string& path, const Job& job, const std::vector<Outcome>& outcomes) {
  std::vector<ResidualHistory> histories;
  for (const Outcome& outcome : outcomes) {
    const Task task = job.survey.task(outcome.task);
    const Convergence& convergence = outcome.convergence;
    // The shots of one frequency converge alike.
    if (task.shot == 0)
      histories.push_back(
          {quantityText(job.survey.frequencies[task.frequency], "Hz"),
           convergence.history.empty() ? std::vector{1.0, convergence.residual} : convergence.history});
  }
  const Convergence& first = outcomes[0].convergence;
  drawConvergence(path, histories, job.model.name + ", " + first.method, first.tolerance);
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
  const Destinations& to = job.destinations;
  if (failed.empty()) writeAllRecordings(job, outcomes);
  if (to.report) writeWholeFile(*to.report, reportText(job, outcomes, cost));
  if (to.convergencePicture) drawHistories(*to.convergencePicture, job, outcomes);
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
  for (const double frequency : job.survey.frequencies) say(gridLine(job, frequency));

  if (job.destinations.setUpPicture) drawSetUp(*job.destinations.setUpPicture, job);

  const Journal journal(job);
  std::vector<Outcome> outcomes;
  onFirstRank(PETSC_COMM_WORLD, [&] { outcomes = journal.open(); });
  if (!outcomes.empty())
    say(headed("Resumed",
               joined(outcomes.size(), " of ", job.survey.tasks(), " solves were finished earlier")));
  const std::vector<Outcome> solved = solveTasks(job, pendingTasks(job, outcomes), journal);
  const RunCost cost = costOf(reading, solved);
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
