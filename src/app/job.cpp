#include "app/job.hpp"

#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "app/model/plausibility.hpp"
#include "app/options/arguments.hpp"
#include "app/options/spelling.hpp"
#include "app/solver/memory.hpp"

namespace helmholtz {

namespace {

// By order: the points per wavelength at which the speed of waves is 1% too low.
constexpr double leastPointsPerWavelength[] = {12.8, 5.1, 3.9, 3.4};

void checkResolution(const Job& job) {
  const double frequency = job.highestFrequency();
  const SourceGrid grid = job.gridAt(frequency);
  double step = 0;
  for (int axis = 0; axis < grid.dimensions; ++axis) step = std::max(step, grid.axes[axis].spacing);
  const double points = job.census.speed.least / frequency / step;
  const double enough = leastPointsPerWavelength[job.settings.order / 2 - 1];
  const std::string state = joined("At ", quantityText(frequency, "Hz"), " the grid has ", rounded(points, 3),
                                   " points per shortest wavelength, and order ", job.settings.order,
                                   " needs ", enough, " to keep the speed of waves within 1%. ");
  const char* cure = job.settings.native ? "Leave out -native_grid, or lower -frequency." : "Raise -ppw.";
  if (points < 2.49) refuse(state, cure);
  if (points < enough) warn(state + cure);
}

void warnOfCoarseSampling(const Job& job) {
  if (job.settings.native) return;
  if (job.census.airSamples > 0)
    warn(joined(
        "The surface of air moves to the nearest points of the solver's grid, which can shift the phase ",
        "of its echo by ", rounded(360 / job.settings.pointsPerWavelength, 2),
        " degrees. Compare two values of -ppw. ", flatAirCure));
  const ModelGrid& grid = job.model.grid();
  const double spacing = *std::max_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimensions);
  const double samples = job.census.speed.least / job.highestFrequency() / spacing;
  if (job.survey.sourceField && samples < 3.5)
    warn(joined("-source_field has ", rounded(samples, 3),
                " samples per shortest wavelength, and radiates too ",
                "weakly with fewer than 3.5. Give the model and the source on a finer grid."));
}

int groupsOption() {
  const int groups = countOption("-groups").value_or(1), ranks = ranksIn(PETSC_COMM_WORLD);
  if (groups > ranks)
    refuse("-groups ", groups, " needs as many ranks, and the job has ", ranks, ". Start it with mpiexec -n ",
           groups, ".");
  return groups;
}

// What needs no pass over the medium.
Job jobOfOptions(Model model) {
  Job job;
  job.model = std::move(model);
  const ModelGrid& grid = job.model.grid();
  collectively(PETSC_COMM_WORLD, [&] {
    if (!job.model.hasSpacing)
      refuse("The spacing of the samples is unknown. Give -spacing, as in -spacing 20 or -spacing 0.5mm.");
    job.settings = GridSettings::fromOptions(grid.dimensions, job.model.paper.has_value());
    job.survey = Survey::fromOptions(job.model, job.settings);
    if (job.survey.frequencies.empty()) refuse("There is no frequency. Give -frequency, as in 12 or 500kHz.");
    job.focusRegion = FocusRegion::fromOptions(grid, job.model.focusFromX);
    job.groups = static_cast<int>(std::min<Index>(groupsOption(), job.survey.tasks()));
  });
  return job;
}

void examineMedium(Job& job) {
  if (job.model.paper) return;
  const ModelGrid& grid = job.model.grid();
  job.census = takeCensus(PETSC_COMM_WORLD, job.model.cells, job.survey.probes(grid));
  checkUnits(grid, job.census, job.highestFrequency());
  if (!job.settings.native) checkStraySamples(job.model.cells.grid(), job.census);
  checkResolution(job);
  job.survey.adoptProbes(job.census, grid.dimensions);
  for (const double frequency : job.survey.frequencies)
    for (std::size_t i = 0; i < job.survey.waves.size(); ++i)
      checkIncidentWave(job.survey.waves[i], job.gridAt(frequency),
                        job.survey.atWaves[i].wavenumber(frequency),
                        job.survey.waves[i].waist > 0 ? "The beam" : "The plane wave");
  job.focusRegion.inBrain = job.census.hasBrain && job.focusRegion.isEverywhere;
  warnOfOddMedium(job.census);
  warnOfCoarseSampling(job);
  const double lowest = *std::min_element(job.survey.frequencies.begin(), job.survey.frequencies.end());
  if (job.settings.layerPoints) warnOfThinLayers(job.gridAt(lowest), job.census, lowest);
}

}  // namespace

Model readModel() {
  Model model;
  collectively(PETSC_COMM_WORLD, [&] { model = isGiven("-model") ? builtInModel() : modelFromFiles(); });
  return model;
}

Job examineJob(Model model) {
  Job job = jobOfOptions(std::move(model));
  examineMedium(job);
  return job;
}

Job readJob(const std::string& command) {
  Job job = jobOfOptions(readModel());
  job.command = command;
  if (!job.survey.hasSource() && !job.model.paper)
    refuse("There is no source. Give -source_point, a bowl, a piston, a wave or -sources; see -help.");
  job.destinations = Destinations::fromOptions(job.model, job.survey);
  onFirstRank(PETSC_COMM_WORLD, [&] { job.destinations.check(job.model, job.survey); });
  refuseModelBeyondMemory(job);
  examineMedium(job);
  refuseJobBeyondMemory(job);
  warnOfIdleOptions();
  return job;
}

}  // namespace helmholtz
