// The operator's product with a vector in slabs, in one pass over memory.
#pragma once

#include "operator/axis_terms.hpp"
#include "operator/coefficients.hpp"

namespace pseudodiff {

class Product {
 public:
  // `coefficients` are prepared, and outlive the product unchanged.
  explicit Product(const Coefficients& coefficients);

  // Both are collective.
  void apply(const PetscScalar* u, PetscScalar* out);
  void applyTransposed(const PetscScalar* u, PetscScalar* out, bool conjugate);

 private:
  void applyStencil(const PetscScalar* u, PetscScalar* out, bool scaleRows);
  void applyToStrip(const PetscScalar* u, PetscScalar* out, Index firstLine, Index lines, bool scaleRows);
  void addSponge(const PetscScalar* u, PetscScalar* out, Index y, Index z, const PetscScalar* k2) const;

  const Coefficients& coefficients_;
  Index stripLines_;
  LineTerm x_;
  RowTerm y_, z_;
  AlignedArray<PetscScalar> divergence_;  // one line
  std::vector<PetscScalar> halo_;
  std::vector<PetscScalar> scaledInput_;  // for transposed products
};

}  // namespace pseudodiff
