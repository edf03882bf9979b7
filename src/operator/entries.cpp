#include "operator/entries.hpp"

#include <algorithm>

#include "operator/stencil_entries.hpp"

namespace pseudodiff {

namespace {

// Calls emit(point, value) for the row of `point`. Values of one column add up.
template <class Emit>
void readOperatorRow(const Coefficients& c, Index local, const Shape& point, Emit&& emit) {
  const double root = rootAt(c, point);
  if (root == 0) return emit(point, PetscScalar(c.heldDiagonal()));
  const PetscScalar rowScale = c.hasRowScale ? c.rowScale[local] : PetscScalar(1);
  forEachStencilEntry(c, point, [&](const Shape& column, Complex value) {
    if (rootAt(c, column) != 0) emit(column, rowScale * toScalar(root * rootAt(c, column) * value));
  });
  const double sponge = c.axes[0].sponge[point[0]] + c.axes[1].sponge[point[1]] + c.axes[2].sponge[point[2]];
  emit(point, rowScale * c.wavenumberSquared[local] * toScalar(Complex(1, sponge)));
  const std::vector<SurfaceTerm>& terms = c.surfaceTerms();
  const auto term = std::partition_point(terms.begin(), terms.end(),
                                         [local](const SurfaceTerm& other) { return other.local < local; });
  if (term != terms.end() && term->local == local) emit(point, rowScale * term->value);
}

}  // namespace

std::vector<PetscScalar> diagonalOf(const Coefficients& coefficients) {
  std::vector<PetscScalar> diagonal(coefficients.slabs().localSize());
  coefficients.slabs().forEachPoint([&](Index local, const Shape& point) {
    readOperatorRow(coefficients, local, point, [&](const Shape& column, PetscScalar value) {
      if (column == point) diagonal[local] += value;
    });
  });
  return diagonal;
}

OwnedMat assembled(const Coefficients& coefficients, const DmdaLayout& layout, PetscInt localRows) {
  const Slabs& slabs = coefficients.slabs();
  const auto size = static_cast<PetscInt>(slabs.planeSize() * slabs.shape()[2]);
  const PetscInt neighbours = 2 * (coefficients.order - 1) * layout.dimension();
  const PetscInt foreign = layout.isSlabs() ? neighbours / layout.dimension() : neighbours;
  OwnedMat matrix;
  check(MatCreateAIJ(slabs.comm(), localRows, localRows, size, size, std::min(neighbours + 1, localRows),
                     nullptr, std::min(foreign, size - localRows), nullptr, matrix.out()));

  std::vector<PetscInt> columns;
  std::vector<PetscScalar> values;
  slabs.forEachPoint([&](Index local, const Shape& point) {
    columns.clear();
    values.clear();
    readOperatorRow(coefficients, local, point, [&](const Shape& column, PetscScalar value) {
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
