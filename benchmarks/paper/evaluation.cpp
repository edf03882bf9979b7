// The cost and the accuracy of one evaluation of Q.
#include <algorithm>

#include "experiments.hpp"

namespace helmholtz {

using namespace pseudodiff;

namespace {

// exp(i xi x) for each wavenumber xi of the grid and each point x of an axis.
struct Waves {
  std::vector<double> wavenumbers;
  std::vector<std::vector<Complex>> values;

  explicit Waves(const PaperGrid& grid) {
    for (Index m = -grid.size() / 2; m < (grid.size() + 1) / 2; ++m) {
      wavenumbers.push_back(2 * pi * static_cast<double>(m));
      values.emplace_back();
      for (Index i = 0; i < grid.size(); ++i)
        values.back().push_back(std::polar(1.0, wavenumbers.back() * grid.coordinate(i)));
    }
  }
};

// Q v with the exact symbol q(c(x), xi) at every point, in N^4 operations.
std::vector<Complex> directSum(const PaperProblem& problem, const Complex* v) {
  const PaperGrid& grid = problem.grid;
  const Index n = grid.size();
  const Waves waves(grid);
  const Complex mass = grid.omega * Complex(grid.omega, problem.disc.damping);
  std::vector<Complex> speeds(n * n), sum(n * n);
  for (Index p = 0; p < n * n; ++p)
    speeds[p] = problem.disc.at(grid.omega, grid.coordinate(p / n), grid.coordinate(p % n)).speed;
  for (Index mode = 0; mode < n * n; ++mode) {
    const auto wave = [&](Index p) { return waves.values[mode / n][p / n] * waves.values[mode % n][p % n]; };
    const double xi = std::hypot(waves.wavenumbers[mode / n], waves.wavenumbers[mode % n]);
    Complex coefficient = 0;
    for (Index p = 0; p < n * n; ++p) coefficient += v[p] * std::conj(wave(p)) / static_cast<double>(n * n);
    for (Index p = 0; p < n * n; ++p)
      sum[p] += coefficient * wave(p) / (mass - speeds[p] * speeds[p] * xi * xi);
  }
  return sum;
}

}  // namespace

// The quickest of at least five evaluations and one second.
void evaluationTime(const PaperProblem& problem) {
  OwnedVec result;
  check(VecDuplicate(problem.rightHandSide, result.out()));
  double quickest = HUGE_VAL, total = 0;
  for (int count = 0; count < 5 || total < 1; ++count) {
    const double start = MPI_Wtime();
    check(PCApply(problem.preconditioner, problem.rightHandSide, result));
    const double seconds = reduced(PETSC_COMM_WORLD, MPI_MAX, MPI_Wtime() - start);
    quickest = std::min(quickest, seconds);
    total += seconds;
  }
  printResult("seconds", quickest);
}

void interpolationError(const PaperProblem& problem) {
  require(reduced(PETSC_COMM_WORLD, MPI_SUM, 1) == 1, PETSC_ERR_SUP, "Run the direct sum on one rank.");
  OwnedVec input, output;
  check(VecDuplicate(problem.rightHandSide, input.out()));
  check(VecDuplicate(problem.rightHandSide, output.out()));
  check(VecSetRandom(input, nullptr));
  check(VecShift(input, Complex(-0.5, -0.5)));
  check(PCApply(problem.preconditioner, input, output));

  const std::vector<Complex> exact = directSum(problem, ReadEntries(input).data());
  const ReadEntries interpolated(output);
  double error = 0, norm = 0;
  for (Index p = 0; p < sizeOf(exact); ++p) {
    error += std::norm(interpolated[p] - exact[p]);
    norm += std::norm(exact[p]);
  }
  printResult("error", std::sqrt(error / norm));
}

}  // namespace helmholtz
