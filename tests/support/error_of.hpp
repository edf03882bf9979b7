#pragma once

#include <functional>
#include <string>

#include "support/errors.hpp"

namespace pseudodiff::testing {

// The message of the PETSc error that `call` raises; empty if it raises none.
inline std::string errorOf(const std::function<PetscErrorCode()>& call) {
  std::string message;
  const auto keep = [](MPI_Comm, int, const char*, const char*, PetscErrorCode code, PetscErrorType type,
                       const char* text, void* to) {
    if (type == PETSC_ERROR_INITIAL) *static_cast<std::string*>(to) = text;
    return code;
  };
  check(PetscPushErrorHandler(keep, &message));
  const bool failed = call() != 0;
  check(PetscPopErrorHandler());
  return failed ? message : "";
}

}  // namespace pseudodiff::testing
