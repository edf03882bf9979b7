// IDR's vector work, on pieces so short that several steps on one piece find it in the cache.
#pragma once

#include <algorithm>

#include "support/numbers.hpp"

namespace pseudodiff::idr {

inline constexpr Index pieceLength = 256;

// Calls visit(first, count).
template <class Visit>
void forEachPiece(Index size, Visit&& visit) {
  for (Index first = 0; first < size; first += pieceLength) visit(first, std::min(pieceLength, size - first));
}

struct Term {
  PetscScalar factor;
  const PetscScalar* values;
};

// out = the sum of the terms, for `count` entries from `first`. Only the first term may be `out` itself.
void combine(PetscScalar* out, const std::vector<Term>& terms, Index first, Index count);

// The sum of x conj(y).
PetscScalar dot(const PetscScalar* x, const PetscScalar* y, Index count);

}  // namespace pseudodiff::idr
