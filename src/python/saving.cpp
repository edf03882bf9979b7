#include "python/saving.hpp"

#include "app/options/spelling.hpp"
#include "app/results/field_files.hpp"
#include "app/results/field_pictures.hpp"
#include "app/results/run_files.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

Job jobOfSolves(Job job, const SharedSolves& solves) {
  if (sizeOf(solves) < job.survey.tasks()) job.survey.keepOnly(job.survey.task(solves[0]->task));
  return job;
}

RunCost costOfSolves(const Job& job, const SharedSolves& solves) {
  return costOf(job.resources.comm, {}, outcomesOf(solves));
}

}  // namespace

std::vector<Outcome> outcomesOf(const SharedSolves& solves) {
  std::vector<Outcome> outcomes;
  outcomes.reserve(solves.size());
  for (const auto& solved : solves) outcomes.push_back(outcomeOf(sizeOf(outcomes), solved->solution));
  return outcomes;
}

std::string reportOf(const Job& job, const SharedSolves& solves) {
  const RunCost cost = costOfSolves(job, solves);
  std::string text;
  onFirstRank(job.resources.comm,
              [&] { text = reportText(jobOfSolves(job, solves), outcomesOf(solves), cost); });
  broadcast(job.resources.comm, text);
  return text;
}

void save(const Job& given, const SharedSolves& solves, const std::vector<std::string>& words,
          const Warn& warn) {
  Job job = jobOfSolves(given, solves);
  MPI_Comm comm = job.resources.comm;
  const Options options(comm, words);
  checkSpelling(options);
  job.destinations = readDestinations(options, job);
  onFirstRank(comm, [&] { job.destinations.check(job.options, job); });
  job.destinations.warnOfPitfalls(job, warn);
  if (job.destinations.setUpPicture) drawSetUp(*job.destinations.setUpPicture, job);
  for (Index task = 0; task < sizeOf(solves); ++task) {
    const Solution& solution = solves[task]->solution;
    if (solution.field.grid.dimensions > 0)
      writeFieldFiles(job, job.survey.task(task), solution);
    else if (!job.destinations.fieldsOf(job.survey, job.survey.task(task)).empty())
      refuse("These solves kept no field to save. Solve with field=True.");
  }
  const RunCost cost = costOfSolves(job, solves);
  onFirstRank(comm, [&] { writeRunFiles(job, outcomesOf(solves), cost); });
}

}  // namespace helmholtz
