#include "operator/shell.hpp"

#include <petsc/private/petscimpl.h>

#include "operator/entries.hpp"
#include "operator/krylov_vectors.hpp"
#include "support/petsc_versions.hpp"

namespace pseudodiff {

namespace {

// The presence of this function on a matrix marks it as ours.
constexpr const char* shellMarker = "PseudodiffHelmholtz_C";

template <class Body>
PetscErrorCode withShell(Mat matrix, const char* function, Body&& body) {
  return guarded(matrix, function, [&] { body(*HelmholtzShell::find(matrix)); });
}

PetscErrorCode shellMult(Mat matrix, Vec in, Vec out) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    Product& product = shell.product();
    shell.map()->apply(in, out, [&](const PetscScalar* u, PetscScalar* result) { product.apply(u, result); });
  });
}

template <bool conjugate>
PetscErrorCode shellMultTranspose(Mat matrix, Vec in, Vec out) {
  return withShell(matrix, __func__, [&](HelmholtzShell& shell) {
    Product& product = shell.product();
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
  return guarded(matrix, __func__, [&] {
    DM da = nullptr;
    check(MatGetDM(matrix, &da));
    for (Vec* vector : {right, left}) {
      if (vector == nullptr) continue;
      check(DMCreateGlobalVector(da, vector));
      speedUpOrthogonalisation(*vector);
    }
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
    DM da = nullptr;
    check(MatGetDM(matrix, &da));
    *converted = copy.release();
    check(MatConvert(*converted, type, MAT_INPLACE_MATRIX, converted));
    check(MatSetDM(*converted, da));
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

HelmholtzShell::HelmholtzShell(DM da)
    : layout_(da), map_(SlabMap::forDMDA(da)), coefficients_(map_->slabs(), layout_.dimension()) {}

OwnedMat HelmholtzShell::create(DM da) {
  std::unique_ptr<HelmholtzShell> shell(new HelmholtzShell(da));
  PetscInt nx = 0, ny = 0, nz = 0;
  check(DMDAGetCorners(da, nullptr, nullptr, nullptr, &nx, &ny, &nz));
  OwnedMat matrix;
  check(MatCreateShell(PetscObjectComm(asObject(da)), nx * ny * nz, nx * ny * nz, PETSC_DETERMINE,
                       PETSC_DETERMINE, shell.get(), matrix.out()));
  // PETSc would keep a MatScale or MatShift to itself, and the assembled copy would then be wrong.
  check(MatShellSetManageScalingShifts(matrix));
  check(MatSetDM(matrix, da));
  check(PetscObjectComposeFunction(asObject(matrix), shellMarker, shellDestroy));
  setOperation(matrix, MATOP_DESTROY, shellDestroy);
  shell.release()->matrix_ = matrix;
  setOperation(matrix, MATOP_MULT, shellMult);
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
  product_.reset();
  check(PetscObjectStateIncrease(asObject(matrix_)));
  return coefficients_;
}

const Coefficients& HelmholtzShell::prepared() {
  if (!product_) {
    coefficients_.prepare();
    product_.emplace(coefficients_);
  }
  return coefficients_;
}

Product& HelmholtzShell::product() {
  prepared();
  return *product_;
}

}  // namespace pseudodiff
