#include <slepcsys.h>

#include <map>

#include "experiments.hpp"

namespace {

constexpr const char* help =
    "Runs one experiment of the paper. reproduce.py runs them all.\n"
    "  -experiment largest|smallest|residuals|time|interpolation  -example disc|head  -nodes M\n"
    "  -omega_over_pi w  -ppw n  -delta d  -inverse_eta e  -damping a  -field FILE\n";

void runExperiment() {
  using namespace helmholtz;
  const std::map<std::string, void (*)(const PaperProblem&)> experiments{
      {"largest", largestEigenvalue},
      {"smallest", smallestEigenvalue},
      {"residuals", residualHistory},
      {"time", evaluationTime},
      {"interpolation", interpolationError}};
  const auto chosen = experiments.find(textOption("-experiment"));
  pseudodiff::require(chosen != experiments.end(), PETSC_ERR_USER_INPUT, "Choose an -experiment.\n", help);
  chosen->second(PaperProblem());
}

}  // namespace

int main(int argc, char** argv) {
  PetscCall(SlepcInitialize(&argc, &argv, nullptr, help));
  PetscCall(pseudodiff::guarded(nullptr, "main", runExperiment));
  PetscCall(SlepcFinalize());
  return 0;
}
