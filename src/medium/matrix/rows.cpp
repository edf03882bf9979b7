#include "medium/matrix/rows.hpp"

namespace pseudodiff {

namespace {

// A row whose couplings are this small beside its diagonal holds a value by a penalty.
constexpr double penaltyRatio = 1e-4;

// These store only part of each row, or do not hand their rows out.
bool needsConversion(Mat matrix) {
  PetscBool listed = PETSC_FALSE;
  check(
      PetscObjectTypeCompareAny(asObject(matrix), &listed, MATSEQSBAIJ, MATMPISBAIJ, MATMPISELL, MATIS, ""));
  return listed == PETSC_TRUE;
}

}  // namespace

bool AssembledMatrix::isReadable(Mat matrix) {
  PetscBool hasRows = PETSC_FALSE;
  check(MatHasOperation(matrix, MATOP_GET_ROW, &hasRows));
  return hasRows == PETSC_TRUE || needsConversion(matrix);
}

AssembledMatrix::AssembledMatrix(Mat matrix) {
  PetscBool assembled = PETSC_FALSE;
  check(MatAssembled(matrix, &assembled));
  require(!onAnyRank(PetscObjectComm(asObject(matrix)), assembled == PETSC_FALSE), PETSC_ERR_ARG_WRONGSTATE,
          "The matrix is not assembled. Call MatAssemblyBegin and MatAssemblyEnd first.");
  if (needsConversion(matrix))
    check(MatConvert(matrix, MATAIJ, MAT_INITIAL_MATRIX, matrix_.out()));
  else
    matrix_ = OwnedMat::sharing(matrix);
  check(MatGetSize(matrix_, &size_, nullptr));
  check(MatGetOwnershipRange(matrix_, &first_, &end_));
}

void StencilRows::read(StencilRow& row) const {
  row.couplings.clear();
  row.diagonal = row.sum = 0;
  row.reachesFar = false;
  std::size_t slot = 0;
  double squares = 0;
  matrix_.forEachEntry(row.global, [&](Index column, Complex value) {
    row.sum += value;
    if (column == row.global) {
      row.diagonal = value;
      return;
    }
    Shape step = grid_.locate(column, cursors_[slot++ % cursors_.size()]);
    bool near = true;
    for (int axis = 0; axis < 3; ++axis) {
      step[axis] -= row.point[axis];
      if (2 * std::abs(step[axis]) > shape()[axis])
        step[axis] += step[axis] > 0 ? -shape()[axis] : shape()[axis];
      near = near && std::abs(step[axis]) <= maxReach;
    }
    if (near)
      row.couplings.push_back({column, step, value});
    else
      row.reachesFar = true;
    squares += std::norm(value);
  });
  if (dropsWeakCouplings_ && squares < penaltyRatio * penaltyRatio * std::norm(row.diagonal)) {
    row.couplings.clear();
    row.reachesFar = false;
  }
}

}  // namespace pseudodiff
