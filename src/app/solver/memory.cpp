#include "app/solver/memory.hpp"

#include <sys/resource.h>

#include "app/console.hpp"
#include "formats/input_error.hpp"
#include "app/options/arguments.hpp"
#include "app/solver/krylov.hpp"
#include "app/solver/system_figures.hpp"

namespace helmholtz {

namespace {

constexpr double bytesPerRank = 50e6, operatorBytesPerPoint = 48, preconditionerBytesPerPoint = 24;
// The field, the outline, and a writer's copy.
constexpr double resultBytesPerSample = 36;

double kibibytesIn(const char* path, const std::string& key, double otherwise) {
  const auto figure = systemFigure(path, key);
  return figure ? *figure * 1024 : otherwise;
}

double roomUnderLimit(int resource, const char* usedKey) {
  rlimit limit{};
  if (getrlimit(resource, &limit) != 0 || limit.rlim_cur == RLIM_INFINITY) return HUGE_VAL;
  return static_cast<double>(limit.rlim_cur) - kibibytesIn("/proc/self/status", usedKey, 0) + bytesPerRank;
}

double availableBytes() {
  MPI_Comm machine = MPI_COMM_NULL;
  checkMpi(MPI_Comm_split_type(PETSC_COMM_WORLD, MPI_COMM_TYPE_SHARED, 0, MPI_INFO_NULL, &machine));
  const int neighbours = ranksIn(machine);
  checkMpi(MPI_Comm_free(&machine));
  const double free =
      std::min(kibibytesIn("/proc/meminfo", "MemAvailable:", HUGE_VAL) + neighbours * bytesPerRank,
               controlGroupBytes());
  const double own = std::min({positiveOption("-memory_limit", "bytes").value_or(free) / neighbours,
                               roomUnderLimit(RLIMIT_AS, "VmSize:"), roomUnderLimit(RLIMIT_DATA, "VmData:")});
  return pseudodiff::reduced(PETSC_COMM_WORLD, MPI_MIN, own) * ranksIn(PETSC_COMM_WORLD);
}

double resultBytes(const Job& job) {
  return resultBytesPerSample * static_cast<double>(job.model.grid().samples());
}

double jobBytes(const Job& job, double pointsPerWavelength) {
  GridSettings settings = job.settings;
  settings.pointsPerWavelength = pointsPerWavelength;
  const double points = pointsIn(layOutGrid(job.model.grid(), settings, job.census, job.highestFrequency()));
  const double kept = points * (operatorBytesPerPoint + preconditionerBytesPerPoint);
  const int vectors = krylovVectors(points) + (job.survey.waves.empty() ? 0 : 1);
  const double solving = kept + points * sizeof(Complex) * vectors;
  const double writing = (job.survey.tasks() > 1 ? kept : 0) + points * sizeof(Complex) + resultBytes(job);
  return job.groups * std::max(solving, writing) + bytesPerRank * ranksIn(PETSC_COMM_WORLD);
}

std::string whatWouldFit(const Job& job, double available) {
  const double given = job.settings.pointsPerWavelength;
  if (job.settings.native) return "Use a coarser model";
  double fitting = given;
  while (fitting > 1e-4 * given && jobBytes(job, fitting) > available) fitting *= 0.98;
  if (fitting <= 1e-4 * given) return "Crop the model";
  const std::string frequency = "-frequency " + rounded(0.99 * job.highestFrequency() * fitting / given, 3);
  const double tenths = std::floor(10 * fitting) / 10;
  return (fitting >= 3.5 ? "-ppw " + rounded(tenths) + " or " + frequency : frequency) +
         " would fit. Otherwise check the units, crop the model";
}

}  // namespace

MemoryBudget memoryBudget(const Job& job) {
  return {jobBytes(job, job.settings.pointsPerWavelength), availableBytes()};
}

void refuseModelBeyondMemory(const Job& job) {
  const double available = availableBytes();
  if (resultBytes(job) > available)
    refuse("A field of ", shapeText(job.model.grid().shape()), " samples needs at least ",
           bytesText(resultBytes(job)), " of memory, and ", bytesText(available), " is available. About ",
           rounded(available / resultBytesPerSample, 2),
           " samples would fit. Crop the model, or use more machines.");
}

void refuseJobBeyondMemory(const Job& job) {
  const auto [needed, available] = memoryBudget(job);
  const SourceGrid grid = job.gridAt(job.highestFrequency());
  if (needed > available)
    refuse("The solver's grid of ", shapeText(shapeOf(grid)), " points needs about ", bytesText(needed),
           " of memory, and ", bytesText(available), " is available. ", whatWouldFit(job, available),
           job.groups > 1 ? ", use fewer -groups" : "",
           ", or use more machines. -memory_limit overrides this check.");
  if (pointsIn(grid) > static_cast<double>(PETSC_MAX_INT))
    refuse("The solver's grid of ", shapeText(shapeOf(grid)),
           " points is more than this PETSc can number. Build against one with 64-bit indices.");
}

double peakMemoryBytes() {
  rusage usage{};
  getrusage(RUSAGE_SELF, &usage);
  // getrusage also counts the program that started this one, so it only stands in.
  const double own = kibibytesIn("/proc/self/status", "VmHWM:", 1024 * static_cast<double>(usage.ru_maxrss));
  return pseudodiff::reduced(PETSC_COMM_WORLD, MPI_SUM, own);
}

}  // namespace helmholtz
