// The Krylov methods' vector work, on pieces so short that several steps on one piece find it in the cache.
#pragma once

#include "support/precision.hpp"
#include "support/threads.hpp"

namespace pseudodiff {

inline constexpr Index pieceLength = 256;

// Calls visit(first, count), on several threads.
template <class Visit>
void forEachPiece(Index size, Visit&& visit) {
  forEachRange(size, 1, [&](Index start, Index end) {
    for (Index first = start; first < end; first += pieceLength)
      visit(first, std::min(pieceLength, end - first));
  });
}

// The same for visit(first, count, sums), which adds to `count` sums. Returns them over all ranks of `comm`.
template <class Visit>
std::vector<PetscScalar> sumsOverPieces(MPI_Comm comm, Index size, int count, Visit&& visit) {
  std::vector<PetscScalar> sums(count * (size / itemsInRange() + 1));
  forEachPiece(
      size, [&](Index first, Index length) { visit(first, length, &sums[first / itemsInRange() * count]); });
  for (Index i = count; i < sizeOf(sums); ++i) sums[i % count] += sums[i];
  sums.resize(count);
  if (comm != MPI_COMM_SELF)
    checkMpi(MPI_Allreduce(MPI_IN_PLACE, sums.data(), count, MPIU_SCALAR, MPIU_SUM, comm));
  return sums;
}

template <class Value>
struct ScaledValues {
  Value factor;
  const Value* values;
};

// So many vectors stream from memory at once.
inline constexpr int termsPerPass = 4;

// out = the sum of the terms, or out += that sum, for `count` entries from `first`. Only the first term may
// be `out` itself.
template <class Value>
void combineValues(Value* out, const ScaledValues<Value>* terms, Index termCount, Index first, Index count,
                   bool adds = false);

// The sum of x conj(y).
PetscScalar dotOfValues(const PetscScalar* x, const PetscScalar* y, Index count);

}  // namespace pseudodiff
