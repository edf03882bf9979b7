#include "medium/grid_map.hpp"

#include "support/petsc_versions.hpp"

namespace pseudodiff {

namespace {

OwnedVec vectorWithoutEntries(Mat matrix) {
  PetscInt size = 0, localSize = 0;
  int ranks = 0;
  DM dm = nullptr;
  MPI_Comm comm = PetscObjectComm(asObject(matrix));
  check(MatGetSize(matrix, &size, nullptr));
  check(MatGetLocalSize(matrix, &localSize, nullptr));
  check(MatGetDM(matrix, &dm));
  checkMpi(MPI_Comm_size(comm, &ranks));
  OwnedVec vector;
  check(ranks == 1 ? VecCreateSeqWithArray(comm, 1, size, nullptr, vector.out())
                   : VecCreateMPIWithArray(comm, 1, localSize, size, nullptr, vector.out()));
  check(VecSetDM(vector, dm));
  return vector;
}

}  // namespace

bool multiplies(Mat matrix) {
  PetscBool isShell = PETSC_FALSE;
  MatOperationPointer product = nullptr;
  check(PetscObjectTypeCompare(asObject(matrix), MATSHELL, &isShell));
  if (isShell) check(MatShellGetOperation(matrix, MATOP_MULT, &product));
  return !isShell || product != nullptr;
}

GridMap::GridMap(Mat matrix, std::shared_ptr<const SlabMap> order, bool paired)
    : matrix_(OwnedMat::sharing(matrix)), order_(std::move(order)), entries_(paired) {}

void GridMap::apply(const FieldOperator& inverse, Vec in, Vec out, bool transposed) {
  entries_.apply(in, out,
                 [&](const Complex* from, Complex* to) { applyToEntries(inverse, from, to, transposed); });
}

void GridMap::applyToEntries(const FieldOperator& inverse, const Complex* in, Complex* out, bool transposed) {
  if (!order_->redistributes()) return inverse(in, out, transposed);
  slabIn_.resize(order_->slabs().localSize());
  slabOut_.resize(slabIn_.size());
  order_->gatherComplex(in, slabIn_.data());
  inverse(slabIn_.data(), slabOut_.data(), transposed);
  order_->scatterComplex(slabOut_.data(), out);
}

FieldOperator GridMap::product() {
  if (entries_.areReal() || !multiplies(matrix_)) return nullptr;
  return [this](const Complex* in, Complex* out, bool transposed) {
    if (!order_->redistributes()) return multiplyEntries(in, out, transposed);
    entriesIn_.resize(order_->entryCount());
    entriesOut_.resize(entriesIn_.size());
    order_->scatterComplex(in, entriesIn_.data());
    multiplyEntries(entriesIn_.data(), entriesOut_.data(), transposed);
    order_->gatherComplex(entriesOut_.data(), out);
  };
}

void GridMap::multiplyEntries(const Complex* in, Complex* out, bool transposed) {
  if (borrowedIn_ == nullptr) {
    borrowedIn_ = vectorWithoutEntries(matrix_);
    borrowedOut_ = vectorWithoutEntries(matrix_);
  }
  check(VecPlaceArray(borrowedIn_, reinterpret_cast<const PetscScalar*>(in)));
  check(VecPlaceArray(borrowedOut_, reinterpret_cast<const PetscScalar*>(out)));
  const PetscErrorCode code = (transposed ? MatMultTranspose : MatMult)(matrix_, borrowedIn_, borrowedOut_);
  check(VecResetArray(borrowedIn_));
  check(VecResetArray(borrowedOut_));
  check(code);
}

}  // namespace pseudodiff
