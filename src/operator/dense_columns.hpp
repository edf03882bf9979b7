// Several right-hand sides, as the columns of a dense matrix.
#pragma once

#include <petscmat.h>

#include "support/threads.hpp"

namespace pseudodiff {

// This rank's rows, for as long as the object lives.
template <class Scalar, PetscErrorCode (*Get)(Mat, Scalar**), PetscErrorCode (*Restore)(Mat, Scalar**)>
class DenseColumns {
 public:
  explicit DenseColumns(Mat matrix) : matrix_(matrix) {
    check(MatGetLocalSize(matrix, &rows_, nullptr));
    check(MatGetSize(matrix, nullptr, &count_));
    check(MatDenseGetLDA(matrix, &pitch_));
    check(Get(matrix, &entries_));
  }
  DenseColumns(const DenseColumns&) = delete;
  DenseColumns& operator=(const DenseColumns&) = delete;
  ~DenseColumns() { static_cast<void>(Restore(matrix_, &entries_)); }

  Index rows() const { return rows_; }
  Index count() const { return count_; }
  Scalar* operator[](Index column) const { return entries_ + column * pitch_; }

 private:
  Mat matrix_;
  Scalar* entries_ = nullptr;
  PetscInt rows_ = 0, count_ = 0, pitch_ = 0;
};

using ReadColumns = DenseColumns<const PetscScalar, MatDenseGetArrayRead, MatDenseRestoreArrayRead>;
using WriteColumns = DenseColumns<PetscScalar, MatDenseGetArray, MatDenseRestoreArray>;

// Calls action(column of in, column of out). If it is `independent` of MPI and PETSc, each thread takes whole
// columns, and so never waits for another.
template <class Action>
void forEachColumn(Mat in, Mat out, bool independent, Action&& action) {
  const ReadColumns from(in);
  const WriteColumns to(out);
  const bool fillsThreads = independent && 2 * from.count() > usableThreads();
  forEachTask(from.count(), fillsThreads ? from.count() * from.rows() : 0,
              [&](Index column) { action(from[column], to[column]); });
}

}  // namespace pseudodiff
