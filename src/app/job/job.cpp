#include "app/job/job.hpp"

#include "app/options/readers.hpp"
#include "app/options/spelling.hpp"
#include "formats/input_error.hpp"

namespace helmholtz {

Job jobOf(const Options& options, Model model, const Warn& warn) {
  Job job{readProblem(options, std::move(model), warn), options, "helmholtz " + options.allText(), {}, {}};
  job.resources = readResources(options, job.survey.tasks());
  return job;
}

void examineJob(Job& job, const Warn& warn) {
  refuseModelBeyondMemory(job, job.resources);
  examineMedium(job.resources.comm, job, warn);
  fitProblemToMemory(job, job.resources, warn);
  warnOfThinAir(job.resources.comm, job, warn);
}

void requireSource(const Job& job) {
  if (!job.survey.hasSource() && !job.model.paper)
    refuse("There is no source. Give -source_point, a bowl, a piston, a wave or -sources; see -help.");
}

Job readJob(const Options& options, const Warn& warn) {
  Job job = jobOf(options, readModel(options, warn), warn);
  requireSource(job);
  job.destinations = readDestinations(options, job);
  nameRecordings(job.destinations, job.survey);
  onFirstRank(options.comm(), [&] { job.destinations.check(options, job); });
  job.destinations.warnOfPitfalls(job, warn);
  examineJob(job, warn);
  warnOfIdleOptions(options, warn);
  return job;
}

}  // namespace helmholtz
