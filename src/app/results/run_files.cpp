#include "app/results/run_files.hpp"

#include "formats/pending_file.hpp"
#include "formats/receiver_output.hpp"

namespace helmholtz {

namespace {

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

}  // namespace

RunCost costOf(MPI_Comm comm, Seconds own, const std::vector<Outcome>& solved) {
  std::vector<double> seconds{own.setUp, own.solve, own.output};
  for (const Outcome& outcome : solved) {
    seconds[0] += outcome.seconds.setUp;
    seconds[1] += outcome.seconds.solve;
    seconds[2] += outcome.seconds.output;
  }
  pseudodiff::reduceInPlace(comm, MPI_MAX, seconds);
  return {{seconds[0], seconds[1], seconds[2]}, peakMemoryBytes(comm)};
}

Gather gatherOf(const Job& job, const std::vector<Outcome>& outcomes) {
  const Survey& survey = job.survey;
  if (!survey.traces) return {};
  const ModelGrid& grid = job.model.grid();
  Gather gather{grid.dimensions, survey.traces->step, {}};
  std::vector<Complex> recorded(survey.frequencies.size());
  for (Index shot = 0; shot < sizeOf(survey.shots); ++shot) {
    const std::vector<Source>& sources = survey.shots[shot].sources;
    const Position source = sources.empty() ? Position{} : grid.frame.toUser(sources[0].position);
    const std::vector<Position> receivers = survey.receiversOf(shot);
    for (Index receiver = 0; receiver < sizeOf(receivers); ++receiver) {
      for (Index n = 0; n < sizeOf(recorded); ++n)
        recorded[n] = outcomes[n * sizeOf(survey.shots) + shot].recorded[receiver];
      gather.traces.push_back(
          {shot, source, grid.frame.toUser(receivers[receiver]), survey.traces->traceOf(recorded)});
    }
  }
  return gather;
}

void writeRunFiles(const Job& job, const std::vector<Outcome>& outcomes, const RunCost& cost) {
  const Destinations& to = job.destinations;
  const auto converged = [](const Outcome& outcome) { return outcome.convergence.converged; };
  if (std::all_of(outcomes.begin(), outcomes.end(), converged)) {
    writeAllRecordings(job, outcomes);
    const Gather gather = to.traces.empty() ? Gather() : gatherOf(job, outcomes);
    for (const std::string& path : to.traces) writeGather(path, gather);
  }
  if (to.report) writeWholeFile(*to.report, reportText(job, outcomes, cost));
  if (to.convergencePicture) drawHistories(*to.convergencePicture, job, outcomes);
}

}  // namespace helmholtz
