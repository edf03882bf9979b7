#include "medium/assembled_matrix.hpp"

#include <petsc/private/petscimpl.h>

namespace pseudodiff {

namespace {

// These store only part of each row, or do not hand their rows out.
bool needsConversion(Mat matrix) {
  PetscBool listed = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(asObject(matrix), &listed, MATSEQSBAIJ, MATMPISBAIJ, MATMPISELL, MATIS,
                                  MATNEST, ""));
  return listed == PETSC_TRUE;
}

}  // namespace

bool AssembledMatrix::isReadable(Mat matrix) {
  PetscBool hasRows = PETSC_FALSE;
  check(MatHasOperation(matrix, MATOP_GET_ROW, &hasRows));
  return hasRows == PETSC_TRUE || needsConversion(matrix);
}

AssembledMatrix::AssembledMatrix(Mat matrix, bool paired) : paired_(paired) {
  PetscBool assembled = PETSC_FALSE;
  check(MatAssembled(matrix, &assembled));
  require(!onAnyRank(PetscObjectComm(asObject(matrix)), assembled == PETSC_FALSE), PETSC_ERR_ARG_WRONGSTATE,
          "The matrix is not assembled. Call MatAssemblyBegin and MatAssemblyEnd first.");
  matrix_ = needsConversion(matrix) ? aijCopyOf(matrix) : OwnedMat::sharing(matrix);
  check(MatGetSize(matrix_, &size_, nullptr));
  check(MatGetOwnershipRange(matrix_, &first_, &end_));
  if (paired) size_ /= 2, first_ /= 2, end_ /= 2;
}

// Converting a parallel block matrix assembles it again. If it then counted as changed, each apply would set
// up.
OwnedMat aijCopyOf(Mat matrix) {
  const PetscObjectState state = asObject(matrix)->state;
  OwnedMat copy;
  check(MatConvert(matrix, MATAIJ, MAT_INITIAL_MATRIX, copy.out()));
  asObject(matrix)->state = state;
  return copy;
}

OwnedMat asAij(Mat matrix) {
  PetscBool isAij = PETSC_FALSE;
  check(PetscObjectTypeCompareAny(asObject(matrix), &isAij, MATSEQAIJ, MATMPIAIJ, ""));
  return isAij ? OwnedMat::sharing(matrix) : aijCopyOf(matrix);
}

void refuseMatrix(const std::string& cause, const std::string& cure) {
  throw Error(PETSC_ERR_SUP, joined("pseudodiff cannot serve this matrix: ", cause, ". ", cure,
                                    ", or choose a general preconditioner such as -pc_type gamg or lu."));
}

BeyondGrid::BeyondGrid(const std::string& causeOfIt, const std::string& cure)
    : Error(PETSC_ERR_SUP,
            joined("pseudodiff cannot serve this matrix: ", causeOfIt,
                   ", and a direct solve is ruled out or does not fit the memory. ", cure, ".")),
      cause(causeOfIt) {}

void requireSoundRows(double notFinite, double empty) {
  require(notFinite == 0, PETSC_ERR_FP, static_cast<Index>(notFinite),
          " rows of the matrix hold NaN or infinity. Mend its assembly.");
  require(empty == 0, PETSC_ERR_ARG_WRONG, static_cast<Index>(empty),
          " rows of the matrix are zero. Give each a diagonal entry.");
}

}  // namespace pseudodiff
