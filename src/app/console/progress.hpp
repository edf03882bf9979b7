// Shows how a solve is going: one line that changes on a terminal, and plain lines in a log.
#pragma once

#include "simulation/solver/convergence.hpp"

namespace helmholtz {

class Progress {
 public:
  // A log gets a line at each power of ten if `detailed`, and in any case one a minute.
  Progress(bool active, bool detailed);
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;
  ~Progress();

  void show(const Convergence& state);

 private:
  std::size_t plansShown_ = 1;
  bool active_, detailed_, terminal_;
  double start_ = 0, lastShown_ = 0;
  double nextMilestone_ = 0.1;
};

}  // namespace helmholtz
