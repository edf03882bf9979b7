// The operator's inner loops, each over `count` contiguous points. A null array of factors stands for 1.
#pragma once

#include <array>

#include "operator/stencil.hpp"
#include "support/numbers.hpp"

namespace pseudodiff {

struct Difference {
  int radius = 0;
  std::array<double, maxRadius> weights{};  // with 1 / h
};

struct RowWindow {
  // The 2 radius rows around a position, from the lowest.
  std::array<const PetscScalar*, 2 * maxRadius> rows{};
  // A row that a later kernel will need from memory. Fetching it meanwhile hides the wait behind arithmetic.
  const PetscScalar* upcoming = nullptr;
};

// out = sign factors in
void scaleRow(PetscScalar* out, const PetscScalar* in, const double* factors, double sign, Index count);
// out = factors difference(rows)
void differenceRows(PetscScalar* out, const Difference& difference, const RowWindow& rows,
                    const double* factors, Index count);
// out += difference(rows)
void addDifferenceOfRows(PetscScalar* out, const Difference& difference, const RowWindow& rows, Index count);
// row *= factor
void multiplyRow(PetscScalar* row, PetscScalar factor, Index count);
// row *= factors
void multiplyRow(PetscScalar* row, const PetscScalar* factors, Index count);
// out += factor in
void addScaledRow(PetscScalar* out, const PetscScalar* in, PetscScalar factor, Index count);
// out = root divergence + k2 u
void finishRow(PetscScalar* out, const PetscScalar* divergence, const double* root, const PetscScalar* k2,
               const PetscScalar* u, Index count);

}  // namespace pseudodiff
