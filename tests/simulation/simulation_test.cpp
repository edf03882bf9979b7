#include "simulation/simulation.hpp"

#include <catch2/catch.hpp>
#include <iterator>

#include "app/job/failure.hpp"
#include "app/job/job.hpp"
#include "app/options/spelling.hpp"
#include "formats/input_error.hpp"
#include "simulation/model/inputs.hpp"

using namespace helmholtz;

namespace {

constexpr double lineSpeed = 1500, lineSource = 203;

void expectNoWarning(const std::string& warning) { FAIL(warning); }

// From plain structs alone.
Problem uniformLine(MPI_Comm comm, double frequency) {
  MediumInputs inputs;
  inputs.speed.number = lineSpeed;
  inputs.grid = {{101}, {10}, {}};
  Problem problem;
  problem.model = modelOf(inputs, expectNoWarning);
  problem.settings.pointsPerWavelength = 10;
  problem.survey.frequencies = {frequency};
  problem.survey.shots = {{"1", {{SourceKind::point, {lineSource, 0, 0}}}}};
  problem.survey.receivers = {{777, 0, 0}};
  problem.focusRegion = FocusRegion::between(problem.model.grid(), {}, {});
  examineMedium(comm, problem, expectNoWarning);
  return problem;
}

// Relative to the exact field, i exp(ik|x|) / 2k.
double lineError(Complex pressure, double frequency, double x) {
  const Complex ik(0, 2 * pseudodiff::pi * frequency / lineSpeed);
  return std::abs(pressure / (-std::exp(ik * std::abs(x - lineSource)) / (2.0 * ik)) - 1.0);
}

Job jobOfLine(MPI_Comm comm, const std::string& line) {
  std::istringstream words(line);
  const Options options(comm, {std::istream_iterator<std::string>(words), {}});
  checkSpelling(options);
  return readJob(options, expectNoWarning);
}

Convergence convergenceOf(const Job& job) {
  return Simulation(job.resources.comm, job, job.highestFrequency()).solve({}).convergence;
}

Failure failureUnderCollectively(const std::function<void()>& onLastRank) {
  const FailureWatch watch;
  try {
    collectively(PETSC_COMM_WORLD, [&] {
      if (rankIn(PETSC_COMM_WORLD) == ranksIn(PETSC_COMM_WORLD) - 1) onLastRank();
    });
  } catch (const std::exception&) {
    return watch.current();
  }
  return {};
}

}  // namespace

TEST_CASE("Groups of ranks run different simulations side by side, and each as often as it likes") {
  const int group = rankIn(PETSC_COMM_WORLD) % 2;
  const SplitComm comm(PETSC_COMM_WORLD, group);
  for (int run = 0; run < 2 + group; ++run) {
    const double frequency = 10 + 3 * group + run;
    const Problem problem = uniformLine(comm, frequency);
    Simulation simulation(comm, problem, frequency);
    const Solution first = simulation.solve({}), second = simulation.solve({0, false, true, {}});
    REQUIRE(first.convergence.converged);
    CHECK(lineError(first.recorded.at(0), frequency, 777) < 0.01);
    const double lastX = problem.model.grid().coordinate(0, first.field.planes.end - 1);
    CHECK(lineError(first.field.pressure.back(), frequency, lastX) < 0.01);
    CHECK(second.field.pressure == first.field.pressure);
  }
}

TEST_CASE("A list of words reaches the solver, and leaves PETSc's global options alone") {
  const SplitComm comm(PETSC_COMM_WORLD, rankIn(PETSC_COMM_WORLD) % 2);
  const std::string shot = "-speed 1500 -shape 41,31 -spacing 10 -frequency 25 -source_point 200,100";
  pseudodiff::check(PetscOptionsSetValue(nullptr, "-ksp_max_it", "1"));
  const Convergence tight = convergenceOf(jobOfLine(comm, shot + " -ksp_rtol 1e-9 -ksp_type bcgs"));
  const Convergence plain = convergenceOf(jobOfLine(comm, shot));
  pseudodiff::check(PetscOptionsClearValue(nullptr, "-ksp_max_it"));
  CHECK(tight.method == "bcgs with pseudodiff");
  CHECK(tight.residual <= 1e-9);
  CHECK(plain.converged);
  CHECK(plain.tolerance == 1e-5);
  CHECK_THROWS_WITH(jobOfLine(comm, shot + " -pww 4"), Catch::Contains("Did you mean -ppw?"));
}

TEST_CASE("An observer stops a solve by throwing, and the next solve is whole") {
  const Job job = jobOfLine(PETSC_COMM_WORLD, "-model disc -omega 10pi");
  Simulation simulation(PETSC_COMM_WORLD, job, job.highestFrequency());
  const Solution whole = simulation.solve({});
  const auto stop = [](const Convergence& state) {
    if (state.iterations == 1) throw std::domain_error("stop");
  };
  CHECK_THROWS_AS(simulation.solve({0, false, false, stop}), std::domain_error);
  CHECK(simulation.solve({}).field.pressure == whole.field.pressure);
}

TEST_CASE("One rank's failure reaches all, as bad input or as a fault with its line") {
  const Failure refusal = failureUnderCollectively([] { refuse("No such thing."); });
  CHECK(refusal.kind == FailureKind::badInput);
  CHECK(refusal.message == "No such thing.");

  const int line = __LINE__ + 1;
  const auto breakRule = [] { pseudodiff::require(false, PETSC_ERR_PLIB, "Broken"); };
  const Failure fault = failureUnderCollectively(breakRule);
  CHECK(fault.kind == FailureKind::internal);
  CHECK_THAT(fault.message,
             Catch::Contains("Broken") && Catch::Contains(joined("simulation_test.cpp:", line)));

  const Failure ofPetsc = failureUnderCollectively([] { pseudodiff::check(PETSC_ERR_ARG_CORRUPT); });
  CHECK(ofPetsc.kind == FailureKind::internal);
  CHECK_THAT(ofPetsc.message, Catch::Contains("Corrupt") && Catch::Contains("simulation_test.cpp:"));
}
