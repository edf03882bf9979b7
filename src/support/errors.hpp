// Exceptions inside the library, PETSc's error codes at its surface.
#pragma once

#include <petscsys.h>

#include <new>
#include <sstream>
#include <stdexcept>
#include <string>

namespace pseudodiff {

// Every rank of the object's communicator throws this, with a message that names the cause and the cure.
struct Error : std::runtime_error {
  Error(PetscErrorCode petscCode, const std::string& message) : runtime_error(message), code(petscCode) {}
  PetscErrorCode code;
};

// A PETSc call failed, and has reported it already.
struct PetscFailure : std::exception {
  explicit PetscFailure(PetscErrorCode petscCode) : code(petscCode) {}
  PetscErrorCode code;
};

inline void check(PetscErrorCode code) {
  if (code != 0) throw PetscFailure(code);
}

inline void checkMpi(int code) {
  if (code != MPI_SUCCESS) throw Error(PETSC_ERR_MPI, "An MPI call failed with code " + std::to_string(code));
}

template <class... Parts>
std::string joined(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

// `condition` must be the same on all ranks.
template <class... Parts>
void require(bool condition, PetscErrorCode code, const Parts&... message) {
  if (!condition) throw Error(code, joined(message...));
}

// Runs the body of a function that PETSc or a user calls. `object` gives the communicator.
template <class Body>
PetscErrorCode guarded(void* object, const char* function, Body&& body) noexcept {
  const auto report = [&](MPI_Comm comm, PetscErrorCode code, PetscErrorType type, const char* message) {
    return PetscError(comm, __LINE__, function, "pseudodiff", code, type, "%s", message);
  };
  try {
    body();
    return PetscErrorCode{};
  } catch (const Error& error) {
    MPI_Comm comm = object != nullptr ? PetscObjectComm(static_cast<PetscObject>(object)) : PETSC_COMM_SELF;
    return report(comm, error.code, PETSC_ERROR_INITIAL, error.what());
  } catch (const PetscFailure& failure) {
    return report(PETSC_COMM_SELF, failure.code, PETSC_ERROR_REPEAT, " ");
  } catch (const std::bad_alloc&) {
    return report(PETSC_COMM_SELF, PETSC_ERR_MEM, PETSC_ERROR_INITIAL,
                  "Out of memory. Use a smaller grid, or more nodes of the cluster.");
  } catch (const std::exception& error) {
    return report(PETSC_COMM_SELF, PETSC_ERR_LIB, PETSC_ERROR_INITIAL, error.what());
  }
}

}  // namespace pseudodiff
