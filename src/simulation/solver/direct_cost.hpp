// Whether a factorisation would finish a 2D survey sooner than iterations.
#pragma once

#include "simulation/sources/source_grid.hpp"

namespace helmholtz {

struct RemainingShots {
  Index shots;
  double iterations;  // that each is likely to take
  int threads;        // of all ranks that work on them
};

// From a model of the costs and not from the clock, so that a run repeats exactly.
bool directSolverWins(const SourceGrid& grid, int order, const RemainingShots& remaining, double spareBytes);

}  // namespace helmholtz
