#include "operator/shell.hpp"

#include <petsc/private/petscimpl.h>

#include "operator/dense_columns.hpp"
#include "operator/entries.hpp"
#include "operator/vector_kernels.hpp"
#include "operator/vector_operations.hpp"
#include "operator/vector_storage.hpp"
#include "support/petsc_versions.hpp"

namespace pseudodiff {

namespace {

// The presence of this function on a matrix marks it as ours.
constexpr const char* shellMarker = "PseudodiffHelmholtz_C";

template <class Body>
PetscErrorCode withShell(Mat matrix, const char* function, Body&& body) {
  return guarded(matrix, function, [&] { body(*HelmholtzShell::find(matrix)); });
}

// out = A in, or b - A in if there is a b. It is rounded to the precision of `out` only at the end.
void multiplyInDouble(HelmholtzShell& shell, Vec b, Vec in, Vec out) {
  Product<double>& product = shell.product<double>();
  if (shell.map()->redistributes() || (b == nullptr && !isSingle(out))) {
    OwnedVec wide = OwnedVec::sharing(out);
    if (isSingle(out)) wide = shell.newVector(false);
    shell.map()->apply(in, wide,
                       [&](const PetscScalar* u, PetscScalar* result) { product.apply(u, result); });
    if (b != nullptr) check(VecAYPX(wide, -1, b));
    return check(VecCopy(wide, out));
  }
  const ReadEntries u(in), minuend(b != nullptr ? b : in);
  const auto applyInto = [&](auto* entries) {
    product.applyByLines(u.data(), [&](Index local, PetscScalar* line, Index count) {
      const ScaledValues<PetscScalar> terms[] = {{-1, line}, {1, &minuend[local]}};
      if (b != nullptr) combineValues(line, terms, 2, 0, count);
      convertValues(entries + local, line, count);
    });
  };
  isSingle(out) ? applyInto(singleEntries(out)) : applyInto(WriteEntries(out).data());
}

PetscErrorCode shellMult(Mat matrix, Vec in, Vec out) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    if (isSingle(in) && isSingle(out) && !shell.map()->redistributes())
      return shell.product<float>().apply(singleEntries(in), singleEntries(out));
    multiplyInDouble(shell, nullptr, in, out);
  });
}

PetscErrorCode shellResidual(Mat matrix, Vec b, Vec x, Vec residual) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    multiplyInDouble(shell, b, x, residual);
    check(PetscObjectStateIncrease(asObject(residual)));
  });
}

PetscErrorCode shellMatMult(Mat matrix, Mat in, Mat out, void*) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    Product<double>& product = shell.product<double>();
    const SlabMap& map = *shell.map();
    forEachColumn(in, out, map.slabs().ranks() == 1 && !map.redistributes(),
                  [&](const PetscScalar* u, PetscScalar* result) {
                    map.apply(u, result,
                              [&](const PetscScalar* from, PetscScalar* to) { product.apply(from, to); });
                  });
  });
}

template <bool conjugate>
PetscErrorCode shellMultTranspose(Mat matrix, Vec in, Vec out) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    Product<double>& product = shell.product<double>();
    shell.map()->apply(in, out, [&](const PetscScalar* u, PetscScalar* result) {
      product.applyTransposed(u, result, conjugate);
    });
  });
}

PetscErrorCode shellGetDiagonal(Mat matrix, Vec diagonal) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    shell.map()->fromSlab(diagonalOf(shell.prepared()).data(), WriteEntries(diagonal).data());
  });
}

PetscErrorCode shellCreateVecs(Mat matrix, Vec* right, Vec* left) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    for (Vec* vector : {right, left})
      if (vector != nullptr) *vector = shell.newVector(shell.makesSingleVectors).release();
  });
}

PetscErrorCode shellConvert(Mat matrix, MatType type, MatReuse reuse, Mat* converted) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    require(reuse != MAT_INPLACE_MATRIX, PETSC_ERR_SUP,
            "The Helmholtz operator does not convert in place. Use MAT_INITIAL_MATRIX.");
    PetscInt localRows = 0;
    check(MatGetLocalSize(matrix, &localRows, nullptr));
    OwnedMat copy = assembled(shell.prepared(), shell.layout(), localRows);
    if (reuse == MAT_REUSE_MATRIX) return check(MatCopy(copy, *converted, DIFFERENT_NONZERO_PATTERN));
    *converted = copy.release();
    check(MatConvert(*converted, type, MAT_INPLACE_MATRIX, converted));
    check(MatSetDM(*converted, shell.da()));
  });
}

PetscErrorCode shellAssemblyEnd(Mat matrix, MatAssemblyType) {
  return withShell(matrix, __func__, [](HelmholtzShell& shell) { shell.prepared(); });
}

PetscErrorCode shellDestroy(Mat matrix) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    delete &shell;
    check(PetscObjectComposeFunction(asObject(matrix), shellMarker, nullptr));
  });
}

template <class Function>
void setOperation(Mat matrix, MatOperation operation, Function* function) {
  check(MatShellSetOperation(matrix, operation, reinterpret_cast<MatOperationPointer>(function)));
}

}  // namespace

HelmholtzShell::HelmholtzShell(DmdaLayout layout, std::shared_ptr<SlabMap> map)
    : layout_(std::move(layout)), map_(std::move(map)), coefficients_(map_->slabs(), layout_.dimension()) {}

OwnedMat HelmholtzShell::create(DM da) {
  DmdaLayout layout(da);
  return wrap(std::unique_ptr<HelmholtzShell>(new HelmholtzShell(std::move(layout), SlabMap::forDMDA(da))),
              da);
}

OwnedMat HelmholtzShell::create(MPI_Comm comm, int dimension, const Shape& shape) {
  // PETSc's inner communicator lives as long as any object on it, which the caller's need not.
  OwnedMat holder;
  check(MatCreate(comm, holder.out()));
  const Slabs slabs(PetscObjectComm(asObject(holder)), shape);
  return wrap(std::unique_ptr<HelmholtzShell>(
                  new HelmholtzShell({slabs, dimension}, std::make_shared<SlabMap>(slabs))),
              nullptr);
}

OwnedMat HelmholtzShell::wrap(std::unique_ptr<HelmholtzShell> shell, DM da) {
  const auto rows = static_cast<PetscInt>(shell->map_->entryCount());
  OwnedMat matrix;
  check(MatCreateShell(shell->map_->slabs().comm(), rows, rows, PETSC_DETERMINE, PETSC_DETERMINE, shell.get(),
                       matrix.out()));
  check(MatSetUp(matrix));
  // PETSc would keep a MatScale or MatShift to itself, and the assembled copy would then be wrong.
  check(MatShellSetManageScalingShifts(matrix));
  check(MatSetDM(matrix, da));
  check(PetscObjectComposeFunction(asObject(matrix), shellMarker, shellDestroy));
  setOperation(matrix, MATOP_DESTROY, shellDestroy);
  shell.release()->matrix_ = matrix;
  setOperation(matrix, MATOP_MULT, shellMult);
  setOperation(matrix, MATOP_RESIDUAL, shellResidual);
  for (MatType dense : {MATSEQDENSE, MATMPIDENSE})
    check(
        MatShellSetMatProductOperation(matrix, MATPRODUCT_AB, nullptr, shellMatMult, nullptr, dense, dense));
  setOperation(matrix, MATOP_MULT_TRANSPOSE, shellMultTranspose<false>);
  setOperation(matrix, MATOP_MULT_HERMITIAN_TRANSPOSE, shellMultTranspose<true>);
  setOperation(matrix, MATOP_GET_DIAGONAL, shellGetDiagonal);
  setOperation(matrix, MATOP_CREATE_VECS, shellCreateVecs);
  setOperation(matrix, MATOP_CONVERT, shellConvert);
  setOperation(matrix, MATOP_ASSEMBLY_END, shellAssemblyEnd);
  return matrix;
}

HelmholtzShell* HelmholtzShell::find(Mat matrix) {
  PetscErrorCode (*marker)(Mat) = nullptr;
  if (matrix != nullptr) check(PetscObjectQueryFunction(asObject(matrix), shellMarker, &marker));
  HelmholtzShell* shell = nullptr;
  if (marker != nullptr) check(MatShellGetContext(matrix, &shell));
  return shell;
}

Coefficients& HelmholtzShell::edit() {
  prepared_ = false;
  std::apply([](auto&... products) { ((products[0].reset(), products[1].reset()), ...); }, products_);
  check(PetscObjectStateIncrease(asObject(matrix_)));
  return coefficients_;
}

const Coefficients& HelmholtzShell::prepared() {
  if (!prepared_) coefficients_.prepare();
  prepared_ = true;
  return coefficients_;
}

OwnedVec HelmholtzShell::newVector(bool single) const {
  PetscLayout rows = nullptr;
  check(MatGetLayouts(matrix_, &rows, nullptr));
  return operatorVector(rows, da(), single);
}

DM HelmholtzShell::da() const {
  DM da = nullptr;
  check(MatGetDM(matrix_, &da));
  return da;
}

}  // namespace pseudodiff
