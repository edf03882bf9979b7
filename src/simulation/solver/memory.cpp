#include "simulation/solver/memory.hpp"

#include <sys/resource.h>

#include "formats/input_error.hpp"
#include "simulation/common/wording.hpp"
#include "simulation/solver/krylov.hpp"
#include "support/free_memory.hpp"

namespace helmholtz {

namespace {

// What a rank takes with its libraries loaded, and what the node sum keeps between solves.
constexpr double bytesPerRank = 65e6, nodeSumBytesPerPoint = 24;
// The sweeps' planes and symbols, and their weights for each axis.
constexpr double sweptBytesPerPoint = 14, sweptBytesPerAxis = 6;
// What the preconditioner's set-up holds for a while: k^2 and its root.
constexpr double settingUpBytesPerPoint = 24;
// Beyond this contrast in density it holds two scales as well, and keeps one.
constexpr double scaledDensityContrast = 3, scalingBytesPerPoint = 32, scaleBytesPerPoint = 8;
// There, and from so many points per wavelength on with any density, the sweeps keep a diagonal and a whole
// product for their Jacobi steps.
constexpr double finePointsPerWavelength = 7, relaxingBytesPerPoint = 16;
// The distance from the air, twice, and the preconditioner's scale.
constexpr double surfaceBytesPerPoint = 20;
// While its source is formed.
constexpr double vectorsOfIncidentWave = 8;
// The field, the outline, and a map or a writer's copy.
constexpr double resultBytesPerSample = 40;
// What is free changes while we run, so a solver that wants more vectors leaves some of it.
constexpr double usableSpareShare = 0.7, mostSpareVectors = 1e6;

// Who asks for more digits than this may look at differences between fields, which a rounded medium would
// blur.
constexpr double leastRoundedTolerance = 1e-7;

// Per wavelength. With fewer, even order 8 makes waves 1% too slow.
constexpr double leastAdvisedPoints = 3.5;

double availableBytes(const Resources& resources) {
  // A ulimit also counts pages that are never touched, as most of a right-hand side is.
  constexpr double touchedShare = 0.8;
  const int neighbours = ranksIn(SplitComm::ofMachine(resources.comm));
  const double free =
      std::min(pseudodiff::bytesInStatus("/proc/meminfo", "MemAvailable:").value_or(HUGE_VAL) +
                   neighbours * bytesPerRank,
               pseudodiff::controlGroupBytes());
  const double own = std::min(resources.memoryLimit.value_or(free) / neighbours,
                              touchedShare * pseudodiff::bytesUnderLimits() + bytesPerRank);
  return pseudodiff::reduced(resources.comm, MPI_MIN, own) * ranksIn(resources.comm);
}

double resultBytes(const Problem& problem) {
  const int copies = problem.model.own ? 2 : 1;
  return copies * resultBytesPerSample * static_cast<double>(problem.model.grid().samples());
}

double problemBytes(const Problem& problem, const Resources& resources, double pointsPerWavelength) {
  GridSettings settings = problem.settings;
  settings.pointsPerWavelength = pointsPerWavelength;
  const double points =
      pointsIn(layOutGrid(problem.model.grid(), settings, problem.census, problem.highestFrequency()));
  const Survey& survey = problem.survey;
  const int axes = problem.model.grid().dimensions;
  const bool hasAir = problem.census.airSamples > 0;
  const bool isContrastStrong =
      problem.census.density.most > scaledDensityContrast * problem.census.density.least;
  const bool scaled = hasAir || isContrastStrong;
  const bool relaxed = isContrastStrong ||
                       (!problem.census.uniformDensity() && pointsPerWavelength >= finePointsPerWavelength);
  const int coefficients = problem.model.paper ? 4 : problem.census.uniformDensity() ? 3 : 3 + axes;
  const double kept = points * (coefficients * (keepsMediumInSingle(problem) ? 4 : 8) +
                                (problem.solver.expectsSweeps ? sweptBytesPerPoint + axes * sweptBytesPerAxis
                                                              : nodeSumBytesPerPoint) +
                                (hasAir ? surfaceBytesPerPoint : 0) + (scaled ? scaleBytesPerPoint : 0) +
                                (relaxed ? relaxingBytesPerPoint : 0));
  // These fill the right-hand side, and keep an incident field.
  const bool fillsGrid = !survey.waves.empty() || survey.sourceField || survey.solvesDirectField();
  const double vectors = std::max(krylovVectors(problem.solver, points) + (fillsGrid ? 2 : 0),
                                  survey.waves.empty() ? 0 : vectorsOfIncidentWave);
  const double settingUp = kept + points * (settingUpBytesPerPoint + (scaled ? scalingBytesPerPoint : 0));
  const double solving =
      std::max(settingUp, (survey.solvesDirectField() ? 2 : 1) * kept + points * sizeof(Complex) * vectors);
  const double writing =
      (problem.survey.tasks() > 1 ? kept : 0) + points * sizeof(Complex) + resultBytes(problem);
  return resources.groups * std::max(solving, writing) + bytesPerRank * ranksIn(resources.comm);
}

std::string whatWouldFit(const Problem& problem, const Resources& resources, double available) {
  const double given = problem.settings.pointsPerWavelength;
  if (problem.settings.native) return "Use a coarser model";
  double fitting = given;
  while (fitting > 1e-4 * given && problemBytes(problem, resources, fitting) > available) fitting *= 0.98;
  if (fitting <= 1e-4 * given) return "Crop the model";
  const std::string frequency =
      "-frequency " + rounded(0.99 * problem.highestFrequency() * fitting / given, 3);
  const double tenths = std::floor(10 * fitting) / 10;
  return (fitting >= leastAdvisedPoints ? "-ppw " + rounded(tenths) + " or " + frequency : frequency) +
         " would fit. Otherwise check the units, crop the model";
}

void giveUpResolution(Problem& problem, const Resources& resources, double available, const Warn& warn) {
  double& points = problem.settings.pointsPerWavelength;
  const double wanted = points;
  while (problem.settings.followsContrast && points > usualPointsPerWavelength &&
         problemBytes(problem, resources, points) > available)
    points = std::max(points - 0.5, usualPointsPerWavelength);
  if (points < wanted)
    warn(joined(contrastShortfall(wanted, points), " The finer grid would take ",
                bytesText(problemBytes(problem, resources, wanted)), " of memory, and ", bytesText(available),
                " is available."));
}

}  // namespace

bool keepsMediumInSingle(const Problem& problem) {
  const SolverSettings& solver = problem.solver;
  if (solver.lean) return true;
  return !problem.model.paper && solver.preconditioner == "pseudodiff" && !solver.doublePreconditioner &&
         solver.tolerance >= leastRoundedTolerance;
}

MemoryBudget memoryBudget(const Problem& problem, const Resources& resources) {
  return {problemBytes(problem, resources, problem.settings.pointsPerWavelength), availableBytes(resources)};
}

void refuseModelBeyondMemory(const Problem& problem, const Resources& resources) {
  const double available = availableBytes(resources);
  if (resultBytes(problem) > available)
    refuse("A field of ", shapeText(problem.model.grid().shape()), " samples needs at least ",
           bytesText(resultBytes(problem)), " of memory, and ", bytesText(available), " is available. About ",
           rounded(available / resultBytesPerSample, 2),
           " samples would fit. Crop the model, or use more machines.");
}

void fitProblemToMemory(Problem& problem, const Resources& resources, const Warn& warn) {
  const double available = availableBytes(resources);
  problem.solver.lean = problemBytes(problem, resources, problem.settings.pointsPerWavelength) > available;
  giveUpResolution(problem, resources, available, warn);
  const double needed = problemBytes(problem, resources, problem.settings.pointsPerWavelength);
  const SourceGrid grid = problem.gridAt(problem.highestFrequency());
  if (needed > available)
    refuse("The solver's grid of ", shapeText(shapeOf(grid)), " points needs about ", bytesText(needed),
           " of memory, and ", bytesText(available), " is available. ",
           whatWouldFit(problem, resources, available), resources.groups > 1 ? ", use fewer -groups" : "",
           ", or use more machines. -memory_limit overrides this check.");
  if (pointsIn(grid) > static_cast<double>(PETSC_MAX_INT))
    refuse("The solver's grid of ", shapeText(shapeOf(grid)),
           " points is more than this PETSc can number. Build against one with 64-bit indices.");
  const double spare = usableSpareShare * (available - needed) / resources.groups;
  problem.solver.spareBytes = spare;
  problem.solver.spareVectors =
      static_cast<int>(std::min(spare / (pointsIn(grid) * sizeof(Complex)), mostSpareVectors));
}

double peakMemoryBytes(MPI_Comm comm) {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  // getrusage also counts the program that started this one, so it only stands in.
  const double own = pseudodiff::bytesInStatus("/proc/self/status", "VmHWM:")
                         .value_or(1024 * static_cast<double>(usage.ru_maxrss));
  return pseudodiff::reduced(comm, MPI_SUM, own);
}

}  // namespace helmholtz
