// The s random vectors that IDR makes its residuals orthogonal to. They are not stored: each piece of one is
// a window into a small table. An entry depends on its unknown alone, never on the number of ranks.
#pragma once

#include <petscdm.h>

#include "support/numbers.hpp"

namespace pseudodiff::idr {

class ShadowSpace {
 public:
  // For vectors like `model`. If `dm` is their DMDA, unknowns are numbered along its grid.
  ShadowSpace(Vec model, DM dm, int dimension);

  // Changes to other random vectors.
  void redraw() { ++seed_; }
  // Collective. The products of `vector` with each of them.
  std::vector<PetscScalar> project(Vec vector) const;

 private:
  // Entries that follow one another both on this rank and in the numbering.
  struct Run {
    Index local, number, count;
  };
  static std::vector<Run> runsOf(Vec model, DM dm);

  int dimension_;
  std::uint64_t seed_ = 0;
  std::vector<Run> runs_;
};

}  // namespace pseudodiff::idr
