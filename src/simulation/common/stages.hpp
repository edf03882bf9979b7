// The three stages of a run, for -log_view and for the report.
#pragma once

#include <array>

#include "support/errors.hpp"

namespace helmholtz {

enum class Stage { setUp, solve, output };

struct Seconds {
  double setUp = 0, solve = 0, output = 0;
};

// Adds the time for which it lives to `seconds`.
class TimedStage {
 public:
  TimedStage(Stage stage, double& seconds) : seconds_(seconds), start_(MPI_Wtime()) {
    static const std::array<PetscLogStage, 3> stages = [] {
      constexpr const char* names[] = {"Set-up", "Solve", "Output"};
      std::array<PetscLogStage, 3> registered{};
      for (int i = 0; i < 3; ++i) pseudodiff::check(PetscLogStageRegister(names[i], &registered[i]));
      return registered;
    }();
    pseudodiff::check(PetscLogStagePush(stages[static_cast<int>(stage)]));
  }
  TimedStage(const TimedStage&) = delete;
  TimedStage& operator=(const TimedStage&) = delete;
  ~TimedStage() {
    seconds_ += MPI_Wtime() - start_;
    static_cast<void>(PetscLogStagePop());
  }

 private:
  double& seconds_;
  double start_;
};

}  // namespace helmholtz
