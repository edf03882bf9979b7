#include "simulation/problem/problem.hpp"

#include <map>

#include "formats/input_error.hpp"
#include "simulation/model/file_values.hpp"
#include "simulation/model/plausibility.hpp"
#include "simulation/resampling/air_surface.hpp"
#include "simulation/sources/pressure_plane.hpp"

namespace helmholtz {

namespace {

// By order: the points per wavelength at which the speed of waves is 1% too low.
constexpr double leastPointsPerWavelength[] = {12.8, 5.1, 3.9, 3.4};
// Per wavelength. With fewer, the window that band-limits a source field cuts into its waves.
constexpr double leastSourceSamples = 3.5;

void followContrast(MPI_Comm comm, Problem& problem, const Warn& warn) {
  GridSettings& settings = problem.settings;
  if (settings.native) return;
  const double needed = pointsForContrast(comm, problem.model.cells, problem.census);
  if (settings.followsContrast)
    settings.pointsPerWavelength = needed;
  else if (needed > std::max(settings.pointsPerWavelength, usualPointsPerWavelength))
    warn(joined(contrastShortfall(needed, settings.pointsPerWavelength), " Leave out -ppw."));
}

void checkResolution(const Problem& problem, const Warn& warn) {
  const double frequency = problem.highestFrequency();
  const SourceGrid grid = problem.gridAt(frequency);
  double step = 0;
  for (int axis = 0; axis < grid.dimensions; ++axis) step = std::max(step, grid.axes[axis].spacing);
  const double points = problem.census.speed.least / frequency / step;
  const double enough = leastPointsPerWavelength[problem.settings.order / 2 - 1];
  const std::string state = joined("At ", quantityText(frequency, "Hz"), " the grid has ", rounded(points, 3),
                                   " points per shortest wavelength, and order ", problem.settings.order,
                                   " needs ", enough, " to keep the speed of waves within 1%. ");
  const char* cure = problem.settings.native ? "Leave out -native_grid, or lower -frequency." : "Raise -ppw.";
  if (points < leastUsablePoints - 0.01) refuse(state, cure);
  if (points < enough) warn(state + cure);
}

void warnOfCoarseSampling(const Problem& problem, const Warn& warn) {
  if (problem.settings.native) return;
  const ModelGrid& grid = problem.model.grid();
  const double spacing = *std::max_element(grid.spacing.begin(), grid.spacing.begin() + grid.dimensions);
  const double samples = problem.census.speed.least / problem.highestFrequency() / spacing;
  if (problem.survey.sourceField && samples < leastSourceSamples)
    warn(joined("-source_field has ", rounded(samples, 3),
                " samples per shortest wavelength, and radiates too ", "weakly with fewer than ",
                leastSourceSamples, ". Give the model and the source on a finer grid."));
}

void warnOfDeafReceivers(const Problem& problem, const std::vector<Material>& media, const Warn& warn) {
  const ModelGrid& grid = problem.model.grid();
  const std::vector<Position>& receivers = problem.survey.receivers;
  std::map<std::string, std::vector<Position>> byCause;
  for (Index i = 0; i < sizeOf(receivers); ++i) {
    if (liesOnFreeFace(grid, problem.settings, {receivers[i], receivers[i]}))
      byCause["on a free face"].push_back(receivers[i]);
    else if (problem.census.isAir(media[i]))
      byCause["in air"].push_back(receivers[i]);
  }
  for (const auto& [cause, deaf] : byCause)
    warn(joined(deaf.size(), " of ", receivers.size(), " receivers, first that at ", grid.textOf(deaf[0]),
                ", ", deaf.size() == 1 ? "lies " : "lie ", cause,
                ", where the pressure is zero. Move them below the surface."));
}

void takeCensus(MPI_Comm comm, Problem& problem, const Warn& warn) {
  const Model& model = problem.model;
  std::vector<Position> probes = problem.survey.probes(model.grid());
  const Index ofSources = sizeOf(probes);
  probes.insert(probes.end(), problem.survey.receivers.begin(), problem.survey.receivers.end());
  ModelCensus& census = problem.census = censusOf(comm, model.cells, model.airDensity, probes);
  warnOfDeafReceivers(problem, {census.probed.begin() + ofSources, census.probed.end()}, warn);
  census.probed.resize(ofSources);
  if (model.isExtended && census.airSamples > 0)
    warn(
        "Water is added only beyond the model's edge, and the model holds air. If any lies between the "
        "transducer and the skin, it blocks the beam: give -ct_air water, or make it water in the file.");
}

void warnOfCoarsePlane(const Survey& survey, const Warn& warn) {
  for (Index i = 0; i < sizeOf(survey.shots[0].sources); ++i) {
    const PressurePlane* plane = survey.shots[0].sources[i].measured.get();
    const double half = survey.atSources[0][i].speed / survey.frequencies[0] / 2;
    if (plane != nullptr && std::max(plane->spacing[0], plane->spacing[1]) > 1.05 * half)
      warn(
          joined("The samples of -source_plane are more than half a wavelength apart, so steep waves are "
                 "taken for flat ones. Scan in steps of ",
                 quantityText(half, "m"), " or less."));
  }
}

void settleFocusRegion(Problem& problem) {
  // So many points that fire together stand for a transducer.
  constexpr Index leastArrayPoints = 8;
  const Survey& survey = problem.survey;
  FocusRegion& region = problem.focusRegion;
  if (region.kind != FocusRegion::Kind::model) return;
  const bool onlyPoints = survey.hasOnlyPoints() && !survey.sourceField;
  const bool sendsBeam = !onlyPoints || sizeOf(survey.shots[0].sources) >= leastArrayPoints;
  if (problem.census.hasBrain)
    region.kind = FocusRegion::Kind::brain;
  else if (problem.census.hasBone && sendsBeam && !survey.scatteredOnly)
    region.kind = FocusRegion::Kind::behindBone;
  else
    region.samplesOnly = onlyPoints && !survey.scatteredOnly && problem.model.grid().dimensions > 1;
}

}  // namespace

void examineMedium(MPI_Comm comm, Problem& problem, const Warn& warn) {
  problem.focusRegion.samplesOnly = problem.model.paper.has_value();
  if (problem.model.paper) return;
  const ModelGrid& grid = problem.model.grid();
  Survey& survey = problem.survey;
  if (survey.sourceField && (survey.scatteredOnly || !problem.model.materialNames.empty()))
    collectively(comm, [&] { survey.sourceFieldPlaces = strongPlacesOf(survey.sourceFieldOn(grid)); });
  takeCensus(comm, problem, warn);
  checkFileValues(comm, problem.model, warn);
  if (!problem.model.unitsAreMeant) checkUnits(problem.model, problem.census, problem.highestFrequency());
  if (!problem.settings.native && !problem.model.slowSamplesAreMeant)
    checkStraySamples(problem.model.cells.grid(), problem.census);
  followContrast(comm, problem, warn);
  checkResolution(problem, warn);
  problem.survey.adoptProbes(problem.census, grid);
  for (const double frequency : problem.survey.frequencies)
    for (std::size_t i = 0; i < problem.survey.waves.size(); ++i)
      checkIncidentWave(problem.survey.waves[i], problem.gridAt(frequency),
                        problem.survey.atWaves[i].wavenumber(frequency),
                        problem.survey.waves[i].waist > 0 ? "The beam" : "The plane wave");
  settleFocusRegion(problem);
  warnOfOddMedium(problem.model, problem.census, warn);
  warnOfCoarseSampling(problem, warn);
  warnOfCoarsePlane(survey, warn);
  const double lowest =
      *std::min_element(problem.survey.frequencies.begin(), problem.survey.frequencies.end());
  if (problem.settings.layerPoints) warnOfThinLayers(problem.gridAt(lowest), problem.census, lowest, warn);
}

void warnOfThinAir(MPI_Comm comm, const Problem& problem, const Warn& warn) {
  // Corners and crevices make a little of any surface thin.
  constexpr double harmlessShare = 0.02;
  if (problem.census.airSamples == 0 || problem.settings.native) return;
  const double lowest =
      *std::min_element(problem.survey.frequencies.begin(), problem.survey.frequencies.end());
  const double share =
      thinAirShare(problem.model.cells, problem.census, sharedAmong(comm, problem.gridAt(lowest)));
  if (share > harmlessShare)
    warn(joined("At ", quantityText(lowest, "Hz"), ", ", rounded(100 * share, 2),
                "% of the surface of air belongs to gaps or bubbles that are thinner than the solver's step. "
                "They move to the nearest points, and the thinnest are lost. Compare two values of -ppw."));
}

}  // namespace helmholtz
