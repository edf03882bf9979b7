// Exceptions inside the library, PETSc's error codes at its surface.
#pragma once

#include <petscsys.h>

#include <new>
#include <sstream>
#include <stdexcept>
#include <string>

namespace pseudodiff {

template <class... Parts>
std::string joined(const Parts&... parts) {
  std::ostringstream text;
  (text << ... << parts);
  return text.str();
}

// A line of the source. As a default argument, `here()` is the line of the call.
struct SourceLine {
  const char *file, *function;
  int number;

  static SourceLine here(const char* file = __builtin_FILE(), const char* function = __builtin_FUNCTION(),
                         int number = __builtin_LINE()) {
    return {file, function, number};
  }
};

inline std::ostream& operator<<(std::ostream& text, const SourceLine& line) {
  return text << line.file << ':' << line.number;
}

// Every rank of the object's communicator throws this, with a message that names the cause and the cure.
struct Error : std::runtime_error {
  Error(PetscErrorCode petscCode, const std::string& message, SourceLine line = SourceLine::here())
      : runtime_error(message), code(petscCode), where(line) {}
  PetscErrorCode code;
  SourceLine where;
};

// A PETSc call failed, and has reported it already.
struct PetscFailure : std::exception {
  explicit PetscFailure(PetscErrorCode petscCode, SourceLine line = SourceLine::here())
      : code(petscCode), where(line) {}
  const char* what() const noexcept override {
    const char* text = nullptr;
    static_cast<void>(PetscErrorMessage(code, &text, nullptr));
    return text != nullptr ? text : "A PETSc call failed";
  }
  PetscErrorCode code;
  SourceLine where;
};

inline void check(PetscErrorCode code, SourceLine line = SourceLine::here()) {
  if (code != 0) throw PetscFailure(code, line);
}

inline void checkMpi(int code, SourceLine line = SourceLine::here()) {
  if (code != MPI_SUCCESS)
    throw Error(PETSC_ERR_MPI, "An MPI call failed with code " + std::to_string(code), line);
}

// Carries the caller's line into `require`, whose list of parts leaves no room for a default argument.
struct CodeAtLine {
  CodeAtLine(PetscErrorCode petscCode, SourceLine line = SourceLine::here()) : code(petscCode), where(line) {}
  PetscErrorCode code;
  SourceLine where;
};

// `condition` must be the same on all ranks.
template <class... Parts>
void require(bool condition, CodeAtLine failure, const Parts&... message) {
  if (!condition) throw Error(failure.code, joined(message...), failure.where);
}

// Hands the exception that is being handled to PETSc, with the line that threw it and then the guard's.
inline PetscErrorCode reportToPetsc(void* object, const SourceLine& guard) noexcept {
  const auto report = [](MPI_Comm comm, const SourceLine& line, PetscErrorCode code, const char* message) {
    return PetscError(comm, line.number, line.function, line.file, code,
                      message != nullptr ? PETSC_ERROR_INITIAL : PETSC_ERROR_REPEAT, "%s",
                      message != nullptr ? message : " ");
  };
  try {
    throw;
  } catch (const Error& error) {
    MPI_Comm comm = object != nullptr ? PetscObjectComm(static_cast<PetscObject>(object)) : PETSC_COMM_SELF;
    return report(PETSC_COMM_SELF, guard, report(comm, error.where, error.code, error.what()), nullptr);
  } catch (const PetscFailure& failure) {
    return report(PETSC_COMM_SELF, guard, report(PETSC_COMM_SELF, failure.where, failure.code, nullptr),
                  nullptr);
  } catch (const std::bad_alloc&) {
    return report(PETSC_COMM_SELF, guard, PETSC_ERR_MEM,
                  "Out of memory. Use a smaller grid, or more nodes of the cluster.");
  } catch (const std::exception& error) {
    return report(PETSC_COMM_SELF, guard, PETSC_ERR_LIB, error.what());
  }
}

// Runs the body of a function that PETSc or a user calls. `object` gives the communicator.
template <class Body>
PetscErrorCode guarded(void* object, const char* function, Body&& body,
                       SourceLine line = SourceLine::here()) noexcept {
  try {
    body();
    return PetscErrorCode{};
  } catch (const std::exception&) {
    return reportToPetsc(object, {line.file, function, line.number});
  }
}

}  // namespace pseudodiff
