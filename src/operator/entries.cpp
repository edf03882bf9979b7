#include "operator/entries.hpp"

#include <algorithm>

#include "operator/compact_stencil.hpp"

namespace pseudodiff {

namespace {

// Calls emit(point, value) for the row of `point`. Values of one column add up.
template <class Emit>
void readOperatorRow(const Coefficients& c, const OperatorStencil& stencil,
                     const std::vector<SurfaceTerm>& terms, Index local, const Shape& point, Emit&& emit) {
  const double root = rootAt(c, point);
  if (root == 0) return emit(point, PetscScalar(c.heldDiagonal()));
  const PetscScalar rowScale = c.hasRowScale ? c.rowScale[local] : PetscScalar(1);
  stencil(point, [&](const Shape& column, Complex value) {
    if (rootAt(c, column) != 0) emit(column, rowScale * toScalar(root * rootAt(c, column) * value));
  });
  const double sponge = c.axes[0].sponge[point[0]] + c.axes[1].sponge[point[1]] + c.axes[2].sponge[point[2]];
  emit(point,
       rowScale * (c.wavenumberSquared[local] * toScalar(Complex(1, sponge)) + surfaceTermAt(terms, local)));
}

}  // namespace

std::vector<PetscScalar> diagonalOf(const Coefficients& coefficients) {
  std::vector<PetscScalar> diagonal(coefficients.slabs().localSize());
  const OperatorStencil stencil = ownStencilOf(coefficients);
  coefficients.slabs().forEachPoint([&](Index local, const Shape& point) {
    readOperatorRow(coefficients, stencil, coefficients.surfaceTerms(), local, point,
                    [&](const Shape& column, PetscScalar value) {
                      if (column == point) diagonal[local] += value;
                    });
  });
  return diagonal;
}

PetscInt entriesInRow(int order, int dimension, bool compact) {
  return compact ? PetscPowInt(3, dimension) : 1 + 2 * (order - 1) * dimension;
}

OwnedMat assembled(const Coefficients& coefficients, const DmdaLayout& layout, PetscInt localRows,
                   bool compact) {
  const Slabs& slabs = coefficients.slabs();
  const auto size = static_cast<PetscInt>(slabs.planeSize() * slabs.shape()[2]);
  const OperatorStencil stencil = compact ? compactStencilOf(coefficients) : ownStencilOf(coefficients);
  const std::vector<SurfaceTerm> terms =
      compact ? surfaceTermsOf(coefficients, stencil) : coefficients.surfaceTerms();
  const PetscInt entries = entriesInRow(coefficients.order, layout.dimension(), compact);
  const PetscInt inOwnPlane = entriesInRow(coefficients.order, layout.dimension() - 1, compact);
  const PetscInt foreign = entries - (layout.isSlabs() ? inOwnPlane : 1);
  OwnedMat matrix;
  check(MatCreateAIJ(slabs.comm(), localRows, localRows, size, size, std::min(entries, localRows), nullptr,
                     std::min(foreign, size - localRows), nullptr, matrix.out()));

  std::vector<PetscInt> columns;
  std::vector<PetscScalar> values;
  slabs.forEachPoint([&](Index local, const Shape& point) {
    columns.clear();
    values.clear();
    readOperatorRow(coefficients, stencil, terms, local, point, [&](const Shape& column, PetscScalar value) {
      columns.push_back(static_cast<PetscInt>(layout.globalIndex(column)));
      values.push_back(value);
    });
    const auto row = static_cast<PetscInt>(layout.globalIndex(point));
    check(MatSetValues(matrix, 1, &row, static_cast<PetscInt>(columns.size()), columns.data(), values.data(),
                       ADD_VALUES));
  });
  check(MatAssemblyBegin(matrix, MAT_FINAL_ASSEMBLY));
  check(MatAssemblyEnd(matrix, MAT_FINAL_ASSEMBLY));
  return matrix;
}

}  // namespace pseudodiff
