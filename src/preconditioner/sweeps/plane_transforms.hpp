// FFTW's plans for the rows and columns of planes.
#pragma once

#include <map>

#include "spectral/line_transform.hpp"
#include "spectral/planning.hpp"

namespace pseudodiff {

// Rows and columns are turned into each other in batches that fill a cache line.
inline constexpr Index linesInBatch = 8;

// Between contiguous lines, since FFTW takes twice as long over strided ones.
template <class Real>
struct LinePlans {
  // A line that is `alone` is a whole plane.
  LinePlans(Index size, bool alone, bool measure);

  Index length, pitch;
  Index linesAtOnce;  // 1, or a whole batch
  LineTransform<Real> forward, backward;
};

// Plans each length once, and takes over what an earlier set-up has planned.
template <class Real>
class TransformStore {
 public:
  using Shared = std::shared_ptr<const LinePlans<Real>>;

  // Collective.
  Shared get(MPI_Comm comm, const Planning& planning, Index length, bool alone);
  // Frees the plans that nobody else holds.
  void dropUnused();

 private:
  std::map<std::pair<Index, bool>, Shared> bySize_;
};

}  // namespace pseudodiff
