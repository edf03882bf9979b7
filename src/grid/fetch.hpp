// Copies of any entries of an array that is split among the ranks in rank order.
#pragma once

#include "grid/mpi_block.hpp"
#include "support/handles.hpp"

namespace pseudodiff {

// Collective. Value is made of doubles, and `wanted` holds indices into the whole array.
template <class Value>
std::vector<Value> fetchEntries(MPI_Comm comm, const std::vector<Value>& own,
                                const std::vector<PetscInt>& wanted) {
  constexpr Index bytes = sizeof(Value), bytesOfDouble = sizeof(double);
  static_assert(bytes % bytesOfDouble == 0);
  Owned<PetscLayout, PetscLayoutDestroy> layout;
  OwnedSF forest;
  check(PetscLayoutCreateFromSizes(comm, static_cast<PetscInt>(own.size()), PETSC_DECIDE, 1, layout.out()));
  check(PetscSFCreate(comm, forest.out()));
  check(PetscSFSetGraphLayout(forest, layout, static_cast<PetscInt>(wanted.size()), nullptr,
                              PETSC_COPY_VALUES, wanted.data()));
  std::vector<Value> fetched(wanted.size());
  const MpiBlock unit(bytes / bytesOfDouble, MPIU_REAL);
  check(PetscSFBcastBegin(forest, unit, own.data(), fetched.data(), MPI_REPLACE));
  check(PetscSFBcastEnd(forest, unit, own.data(), fetched.data(), MPI_REPLACE));
  return fetched;
}

}  // namespace pseudodiff
