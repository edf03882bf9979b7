#include "operator/entries.hpp"

#include <algorithm>

#include "operator/stencil.hpp"

namespace pseudodiff {

namespace {

class RowReader {
 public:
  explicit RowReader(const Coefficients& coefficients)
      : c_(coefficients), weights_(staggeredWeights(c_.order)) {}

  // Calls emit(point, value) for the row of `point`. Values of one column add up.
  template <class Emit>
  void read(Index local, const Shape& point, Emit&& emit) const {
    if (rootAt(point) == 0) return emit(point, PetscScalar(c_.heldDiagonal()));
    const PetscScalar rowScale = c_.hasRowScale ? c_.rowScale[local] : PetscScalar(1);
    double sponge = 0;
    for (int axis = 0; axis < 3; ++axis) {
      sponge += c_.axes[axis].sponge[point[axis]];
      if (c_.axes[axis].present)
        readAxis(axis, point,
                 [&](const Shape& column, Complex value) { emit(column, rowScale * toScalar(value)); });
    }
    emit(point, rowScale * c_.wavenumberSquared[local] * toScalar(Complex(1, sponge)));
  }

 private:
  double valueAt(const double* plane, const Shape& point) const {
    return plane != nullptr ? plane[point[0] + c_.axes[0].size * point[1]] : 1;
  }
  double rootAt(const Shape& point) const { return valueAt(c_.root(point[2]), point); }

  // The weight of the value that lies `offset` + 1/2 steps away.
  double tap(int offset) const { return offset >= 0 ? weights_[offset] : -weights_[-1 - offset]; }

  template <class Emit>
  void readAxis(int index, const Shape& point, Emit&& emit) const {
    const OperatorAxis& axis = c_.axes[index];
    const int radius = c_.radius();
    const Complex outer = rootAt(point) * axis.pointFactor[point[index]] / (axis.spacing * axis.spacing);
    std::array<Complex, 4 * maxRadius> byDistance{};
    Shape other = point;
    for (int flux = -radius; flux < radius; ++flux) {
      other[index] = axis.midpointImage(point[index] + flux).index;
      const Complex middle =
          tap(flux) * valueAt(c_.buoyancy(index, other[2]), other) * axis.midpointFactor[other[index]];
      for (int inner = -radius; inner < radius; ++inner)
        byDistance[2 * radius + flux + inner + 1] += middle * tap(inner);
    }
    for (int distance = 1 - 2 * radius; distance < 2 * radius; ++distance) {
      const Image image = axis.pointImage(point[index] + distance);
      other[index] = image.index;
      if (rootAt(other) != 0)
        emit(other, outer * byDistance[2 * radius + distance] * (image.sign * rootAt(other)));
    }
  }

  const Coefficients& c_;
  std::vector<double> weights_;
};

}  // namespace

std::vector<PetscScalar> diagonalOf(const Coefficients& coefficients) {
  const RowReader rows(coefficients);
  std::vector<PetscScalar> diagonal(coefficients.slabs().localSize());
  coefficients.slabs().forEachPoint([&](Index local, const Shape& point) {
    rows.read(local, point, [&](const Shape& column, PetscScalar value) {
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

  const RowReader rows(coefficients);
  std::vector<PetscInt> columns;
  std::vector<PetscScalar> values;
  slabs.forEachPoint([&](Index local, const Shape& point) {
    columns.clear();
    values.clear();
    rows.read(local, point, [&](const Shape& column, PetscScalar value) {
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
