// Sums and means over the points of all ranks.
#pragma once

#include "support/numbers.hpp"

namespace pseudodiff {

// Sums arrays or structs of doubles over the ranks.
template <class Sums>
void sumOverRanks(MPI_Comm comm, Sums* sums, Index count = 1) {
  static_assert(sizeof(Sums) % sizeof(double) == 0);
  const auto doubles = static_cast<int>(count * (sizeof(Sums) / sizeof(double)));
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, sums, doubles, MPI_DOUBLE, MPI_SUM, comm));
}

struct Mean {
  Complex sum;
  double count = 0;

  void add(Complex value) { sum += value, ++count; }
  Complex value() const { return count > 0 ? sum / count : 0; }
};

}  // namespace pseudodiff
