#include "python/workspace.hpp"

#include <list>

#include "app/job/failure.hpp"
#include "app/options/readers.hpp"
#include "app/options/spelling.hpp"
#include "app/results/summary.hpp"
#include "formats/input_error.hpp"
#include "formats/lent_file.hpp"

namespace helmholtz {

namespace {

// A medium that asks for a step this much shorter has lost a point in each wavelength of the default grid.
constexpr double leastShareOfStep = 0.85;

std::list<LentFile> lend(const Arguments& arguments) {
  std::list<LentFile> lent;
  for (const auto& [name, bytes] : arguments.files) lent.emplace_back(name, bytes);
  return lent;
}

void requireConverged(const Job& job, Index task, const Convergence& convergence) {
  if (convergence.converged) return;
  Outcome outcome;
  outcome.task = task;
  outcome.convergence = convergence;
  throw NotConverged(failureText(job, outcome));
}

}  // namespace

void Workspace::examine(Job& job, const Warn& warn) {
  const ModelGrid& samples = job.model.grid();
  if (samples.size == samples_.size && samples.spacing == samples_.spacing &&
      samples.origin == samples_.origin && job.settings.faces == settings_.faces)
    job.keptGrid = basis_;
  examineJob(job, warn);
  const GridBasis own{job.settings.pointsPerWavelength, job.census};
  if (!job.keptGrid) {
    job.keptGrid = basis_ = std::make_shared<const GridBasis>(own);
    samples_ = samples;
    settings_ = job.settings;
  }
  const auto stepOf = [](const GridBasis& basis) {
    return basis.census.speed.least / basis.pointsPerWavelength;
  };
  if (!job.settings.native && stepOf(own) < leastShareOfStep * stepOf(*basis_))
    warn(
        "The solver's grid is that of an earlier medium, and the new one is much slower or has larger jumps. "
        "For full accuracy, make a new Simulation.");
  for (const double frequency : job.survey.frequencies)
    if (const Index planes = job.gridAt(frequency).axes[0].size; planes < ranksIn(comm_))
      refuse("At ", quantityText(frequency, "Hz"), " the solver's grid has ", planes,
             " planes, and each rank needs one. Give a smaller communicator.");
}

Model Workspace::inspect(const Arguments& arguments, const Warn& warn) {
  const std::list<LentFile> lent = lend(arguments);
  const Options options(comm_, arguments.words);
  checkSpelling(options);
  chooseThreads(options);
  Model model = readModel(options, warn);
  if (!model.frequency && !options.has("-frequency")) return model;
  Job job = jobOf(options, std::move(model), warn);
  examine(job, warn);
  return job.model;
}

SharedJob Workspace::read(const Arguments& arguments, const Warn& warn) {
  const std::list<LentFile> lent = lend(arguments);
  const Options options(comm_, arguments.words);
  checkSpelling(options);
  chooseThreads(options);
  Job job = jobOf(options, readModel(options, warn), warn);
  requireSource(job);
  examine(job, warn);
  warnOfIdleOptions(options, warn);
  return std::make_shared<const Job>(std::move(job));
}

void Workspace::adopt(const SharedJob& job) {
  if (job == adopted_) return;
  const bool sameGrid =
      problem_.keptGrid == job->keptGrid && problem_.survey.damping() == job->survey.damping();
  const bool sameMedium = problem_.census.checksum == job->census.checksum;
  const std::vector<double>& wanted = job->survey.frequencies;
  for (auto kept = simulations_.begin(); kept != simulations_.end();) {
    kept->second.noteNewSurvey();
    if (!sameMedium) kept->second.noteNewMedium();
    const bool serves = sameGrid && std::find(wanted.begin(), wanted.end(), kept->first) != wanted.end();
    kept = serves ? std::next(kept) : simulations_.erase(kept);
  }
  problem_ = static_cast<const Problem&>(*job);
  adopted_ = job;
}

Simulation& Workspace::simulationAt(double frequency) {
  return simulations_.try_emplace(frequency, comm_, problem_, frequency).first->second;
}

Solved Workspace::solve(const SharedJob& job, Index task, SolveRequest request) {
  adopt(job);
  const double frequency = job->survey.frequencies[job->survey.task(task).frequency];
  request.shot = job->survey.task(task).shot;
  for (Index shot = request.shot + 1; shot < sizeOf(job->survey.shots); ++shot)
    request.laterShots.push_back(shot);
  // Traces have too many frequencies to keep each.
  request.isLast = job->survey.traces && request.shot + 1 == sizeOf(job->survey.shots);
  Solved solved{task, simulationAt(frequency).solve(request)};
  // These ranks are the simulation's, and outlast it.
  solved.solution.field.comm = comm_;
  if (solved.solution.whole) solved.solution.whole->comm = comm_;
  if (request.isLast) simulations_.erase(frequency);
  requireConverged(*job, task, solved.solution.convergence);
  return solved;
}

Linearisation Workspace::linearisationAt(Index frequency, const SharedSolves& solves,
                                         const Observer& observer) {
  const Job& job = *adopted_;
  const Index shots = sizeOf(job.survey.shots), firstTask = frequency * shots;
  std::vector<Vec> pressures(shots);
  for (Index shot = 0; shot < shots; ++shot) pressures[shot] = solves[firstTask + shot]->solution.onGrid;
  Simulation& simulation = simulationAt(job.survey.frequencies[frequency]);
  const LossDependence loss{readAttenuationLaw(job.options).lossy({}, 1), job.options.has("-quality")};
  const auto radiate = [&simulation, &job, firstTask, observer](Vec f) {
    requireConverged(job, firstTask, simulation.radiate(f, observer));
  };
  return {problem_, simulation.equation(), loss, std::move(pressures), radiate};
}

std::vector<Observed> Workspace::changeBy(const SharedJob& job, const SharedSolves& solves,
                                          const Parameters& change, bool withField,
                                          const Observer& observer) {
  adopt(job);
  std::vector<Observed> changes;
  for (Index frequency = 0; frequency < sizeOf(job->survey.frequencies); ++frequency)
    for (Observed& shot : linearisationAt(frequency, solves, observer).changeBy(change, withField))
      changes.push_back(std::move(shot));
  return changes;
}

void Workspace::addGradient(const SharedJob& job, const SharedSolves& solves,
                            const std::vector<Observed>& weights, Parameters& gradient,
                            const Observer& observer) {
  adopt(job);
  const Index shots = sizeOf(job->survey.shots);
  for (Index frequency = 0; frequency < sizeOf(job->survey.frequencies); ++frequency)
    linearisationAt(frequency, solves, observer)
        .addGradient({weights.begin() + frequency * shots, weights.begin() + (frequency + 1) * shots},
                     gradient);
}

}  // namespace helmholtz
