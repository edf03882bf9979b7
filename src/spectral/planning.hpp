// How hard FFTW plans, and the cache of what it has measured.
#pragma once

#include <functional>
#include <string>

#include "support/numbers.hpp"

namespace pseudodiff {

struct Planning {
  bool measure = false;
  std::string wisdomFolder;      // empty for no cache
  bool wholeTransforms = false;  // FFTW-MPI's, wherever they can express the grid
};

// $XDG_CACHE_HOME/pseudodiff or ~/.cache/pseudodiff; empty if neither is set.
std::string defaultWisdomFolder();

// Collective. Runs `makePlans` so that all ranks get the same plans and only one measures them. The wisdom
// of a host that uses FFTW itself is left as it was.
template <class Real>
void planTogether(MPI_Comm comm, const Planning& planning, const std::function<void()>& makePlans);

}  // namespace pseudodiff
