#include "preconditioner/factors.hpp"

#include "medium/asymmetry.hpp"

namespace pseudodiff {

namespace {

// MUMPS's controls and results, by their numbers in its manual.
constexpr PetscInt spareRoomControl = 14, foreseenEntriesInfo = 20, foreseenOperationsInfo = 1;
constexpr const char *orderingOption = "mat_mumps_icntl_7", *leastFill = "2", *ownChoice = "7";
// Ordering for the least fill takes a quarter of the time of a dissection, and is as good until a row costs
// so many operations, as it does in a volume.
constexpr double operationsWorthDissecting = 1e5;
// Pivoting can make the factors larger than foreseen. These are percent more room, tried in turn.
constexpr PetscInt spareRooms[] = {25, 100};

#ifdef PETSC_HAVE_MUMPS
void setControl(Mat factors, PetscInt control, PetscInt value) {
  check(MatMumpsSetIcntl(factors, control, value));
}

FactorSize foreseenSizeOf(Mat factors) {
  PetscInt rows = 0, entries = 0;
  PetscReal operations = 0;
  check(MatGetSize(factors, &rows, nullptr));
  check(MatMumpsGetInfog(factors, foreseenEntriesInfo, &entries));
  check(MatMumpsGetRinfog(factors, foreseenOperationsInfo, &operations));
  // A negative count is in millions.
  return {static_cast<double>(rows), static_cast<double>(entries) * (entries < 0 ? -1e6 : 1), operations};
}
#else
void setControl(Mat, PetscInt, PetscInt) {}
FactorSize foreseenSizeOf(Mat) { return {}; }
#endif

// PETSc refuses Cholesky's factors of a complex matrix that is marked as Hermitian.
bool takesSymmetricFactors(Mat matrix) {
  PetscBool isKnown = PETSC_FALSE, isHermitian = PETSC_FALSE;
  check(MatIsHermitianKnown(matrix, &isKnown, &isHermitian));
  return !(complexPetsc && isKnown && isHermitian) && isSymmetricMatrix(AssembledMatrix(matrix));
}

// An option that holds while this lives, unless the user has given it. Before the analysis, PETSc 3.18 takes
// MUMPS's controls in no other way.
class DefaultOption {
 public:
  DefaultOption(std::string name, const char* value) : name_(std::move(name)) {
    check(PetscOptionsHasName(nullptr, nullptr, name_.c_str(), &isGiven_));
    if (!isGiven_) check(PetscOptionsSetValue(nullptr, name_.c_str(), value));
  }
  DefaultOption(const DefaultOption&) = delete;
  DefaultOption& operator=(const DefaultOption&) = delete;
  ~DefaultOption() {
    if (!isGiven_) static_cast<void>(PetscOptionsClearValue(nullptr, name_.c_str()));
  }

 private:
  std::string name_;
  PetscBool isGiven_ = PETSC_FALSE;
};

}  // namespace

Factors::Factors(OwnedMat matrix, OwnedVec rowWeights, const std::string& prefix)
    : matrix_(std::move(matrix)),
      rowWeights_(std::move(rowWeights)),
      isSymmetric_(takesSymmetricFactors(matrix_)) {
  MatInfo stored;
  check(MatGetInfo(matrix_, MAT_GLOBAL_SUM, &stored));
  check(MatCreateVecs(matrix_, solution_.out(), weighted_.out()));
  std::optional<FactorSize> size = order(prefix, leastFill);
  if (size && size->operations > operationsWorthDissecting * size->rows) size = order(prefix, ownChoice);
  if (size) cost_ = costOfFactors(*size, stored.nz_used);
}

std::optional<FactorSize> Factors::order(const std::string& prefix, const char* ordering) {
  const DefaultOption option("-" + prefix + orderingOption, ordering);
  MatFactorInfo info;
  check(MatFactorInfoInitialize(&info));
  check(MatGetFactor(matrix_, MATSOLVERMUMPS, isSymmetric_ ? MAT_FACTOR_CHOLESKY : MAT_FACTOR_LU,
                     factors_.out()));
  check(MatSetOptionsPrefix(factors_, prefix.c_str()));
  check(isSymmetric_ ? MatCholeskyFactorSymbolic(factors_, matrix_, nullptr, &info)
                     : MatLUFactorSymbolic(factors_, matrix_, nullptr, nullptr, &info));
  return hasFailed() ? std::nullopt : std::optional(foreseenSizeOf(factors_));
}

bool Factors::hasFailed() const {
  MatFactorError error = MAT_FACTOR_NOERROR;
  check(MatFactorGetError(factors_, &error));
  return onAnyRank(PetscObjectComm(asObject(matrix_)), error != MAT_FACTOR_NOERROR);
}

bool Factors::factor() {
  if (hasFailed()) return false;
  MatFactorInfo info;
  check(MatFactorInfoInitialize(&info));
  for (const PetscInt room : spareRooms) {
    check(MatFactorClearError(factors_));
    setControl(factors_, spareRoomControl, room);
    check((isSymmetric_ ? MatCholeskyFactorNumeric : MatLUFactorNumeric)(factors_, matrix_, &info));
    if (!hasFailed()) return true;
  }
  return false;
}

void Factors::solve(Vec in, Vec out, bool transposed) {
  check(VecCopy(in, weighted_));
  if (rowWeights_ != nullptr && !transposed) check(VecPointwiseMult(weighted_, weighted_, rowWeights_));
  check((transposed && !isSymmetric_ ? MatSolveTranspose : MatSolve)(factors_, weighted_, solution_));
  if (rowWeights_ != nullptr && transposed) check(VecPointwiseMult(solution_, solution_, rowWeights_));
  check(VecCopy(solution_, out));
}

std::string Factors::description() const {
  return joined(isSymmetric_ ? "LDL^T" : "LU", " by MUMPS, in about ", std::ceil(cost_.bytes / 1e6), " MB");
}

}  // namespace pseudodiff
