// Owners of PETSc's handles and arrays. Header-only, so that the program and the tests share them.
#pragma once

#include <petscdm.h>
#include <petscksp.h>
#include <petscsf.h>

#include <utility>

#include "support/errors.hpp"

namespace pseudodiff {

template <class Handle, PetscErrorCode (*Destroy)(Handle*)>
class Owned {
 public:
  Owned() = default;
  Owned(Owned&& other) noexcept : handle_(std::exchange(other.handle_, nullptr)) {}
  Owned& operator=(Owned&& other) noexcept {
    std::swap(handle_, other.handle_);
    return *this;
  }
  ~Owned() { reset(); }

  // A further reference to a handle that someone else made.
  static Owned sharing(Handle handle) {
    Owned owned;
    check(PetscObjectReference(reinterpret_cast<PetscObject>(handle)));
    owned.handle_ = handle;
    return owned;
  }

  operator Handle() const { return handle_; }

  // The address for a PETSc constructor to fill.
  Handle* out() {
    reset();
    return &handle_;
  }
  Handle release() { return std::exchange(handle_, nullptr); }
  void reset() {
    if (handle_ != nullptr) static_cast<void>(Destroy(&handle_));
    handle_ = nullptr;
  }

 private:
  Handle handle_ = nullptr;
};

using OwnedDM = Owned<DM, DMDestroy>;
using OwnedIS = Owned<IS, ISDestroy>;
using OwnedKSP = Owned<KSP, KSPDestroy>;
using OwnedMat = Owned<Mat, MatDestroy>;
using OwnedPC = Owned<PC, PCDestroy>;
using OwnedSF = Owned<PetscSF, PetscSFDestroy>;
using OwnedVec = Owned<Vec, VecDestroy>;

// This rank's entries of a vector, for as long as the object lives.
template <class Scalar, PetscErrorCode (*Get)(Vec, Scalar**), PetscErrorCode (*Restore)(Vec, Scalar**)>
class VecEntries {
 public:
  explicit VecEntries(Vec vector) : vector_(vector) {
    check(VecGetLocalSize(vector, &size_));
    check(Get(vector, &entries_));
  }
  VecEntries(const VecEntries&) = delete;
  VecEntries& operator=(const VecEntries&) = delete;
  ~VecEntries() { static_cast<void>(Restore(vector_, &entries_)); }

  Scalar* data() const { return entries_; }
  Scalar* begin() const { return entries_; }
  Scalar* end() const { return entries_ + size_; }
  PetscInt size() const { return size_; }
  Scalar& operator[](std::ptrdiff_t i) const { return entries_[i]; }

 private:
  Vec vector_;
  Scalar* entries_ = nullptr;
  PetscInt size_ = 0;
};

using ReadEntries = VecEntries<const PetscScalar, VecGetArrayRead, VecRestoreArrayRead>;
using WriteEntries = VecEntries<PetscScalar, VecGetArray, VecRestoreArray>;

template <class Handle>
PetscObject asObject(Handle handle) {
  return reinterpret_cast<PetscObject>(handle);
}

template <class Handle, PetscErrorCode (*Destroy)(Handle*)>
PetscObject asObject(const Owned<Handle, Destroy>& owned) {
  return asObject(static_cast<Handle>(owned));
}

}  // namespace pseudodiff
