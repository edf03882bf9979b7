// The operator entry by entry: slow and plain, for assembly and as a check of the product.
#pragma once

#include "grid/dmda_layout.hpp"
#include "operator/coefficients.hpp"

namespace pseudodiff {

// This rank's slab of the diagonal.
std::vector<PetscScalar> diagonalOf(const Coefficients& coefficients);

// At most.
PetscInt entriesInRow(int order, int dimension, bool compact);

// Collective. An AIJ matrix whose rows are split as the DMDA's vectors, `localRows` on this rank.
// With `compact`, it has the stencil of compact_stencil.hpp in place of its own.
OwnedMat assembled(const Coefficients& coefficients, const DmdaLayout& layout, PetscInt localRows,
                   bool compact = false);

}  // namespace pseudodiff
