#include "preconditioner/matrix/rows.hpp"

namespace pseudodiff {

namespace {

bool storesPartialRows(Mat matrix) {
  PetscBool partial = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(asObject(matrix), &partial, MATSEQSBAIJ, MATMPISBAIJ, MATIS, ""));
  return partial == PETSC_TRUE;
}

}  // namespace

bool AssembledMatrix::isReadable(Mat matrix) {
  PetscBool hasRows = PETSC_FALSE;
  check(MatHasOperation(matrix, MATOP_GET_ROW, &hasRows));
  return hasRows == PETSC_TRUE || storesPartialRows(matrix);
}

AssembledMatrix::AssembledMatrix(Mat matrix) {
  PetscBool assembled = PETSC_FALSE;
  check(MatAssembled(matrix, &assembled));
  require(!onAnyRank(PetscObjectComm(asObject(matrix)), assembled == PETSC_FALSE), PETSC_ERR_ARG_WRONGSTATE,
          "The matrix is not assembled. Call MatAssemblyBegin and MatAssemblyEnd first.");
  if (storesPartialRows(matrix))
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
  });
}

}  // namespace pseudodiff
