// Checks of what a caller hands to the C API. Unlike PETSc's own, they stay in an optimised build.
#pragma once

#include <petsc/private/petscimpl.h>
#include <petscvec.h>

#include "support/errors.hpp"

namespace pseudodiff {

inline void requirePointer(const void* pointer, const char* name) {
  require(pointer != nullptr, PETSC_ERR_ARG_NULL, "The ", name, " is NULL. Pass a valid one.");
}

inline void requireHandle(const void* handle, PetscClassId kind, const char* name) {
  requirePointer(handle, name);
  require(static_cast<const _p_PetscObject*>(handle)->classid == kind, PETSC_ERR_ARG_WRONG, "The ", name,
          " is another kind of object. Check the order of the arguments.");
}

// For an enum that counts from 0 to `last`. A C caller can pass any int.
inline void requireEnum(int value, int last, const char* name) {
  require(value >= 0 && value <= last, PETSC_ERR_ARG_OUTOFRANGE, "Unknown ", name, " ", value,
          ". Use the names in pseudodiff.h.");
}

enum class Range { finite, positive, nonZero };

// Collective.
void requireEntries(Vec vector, const char* name, Range range);

}  // namespace pseudodiff
