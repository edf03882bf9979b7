#include "app/job/failure.hpp"

#include "formats/input_error.hpp"

namespace helmholtz {

namespace {

Failure internalFailure(const std::string& message) {
  return {FailureKind::internal,
          "Internal fault: " + message + "\nPlease report it, with the options of this run."};
}

bool comesOfOptions(int code) {
  return code == PETSC_ERR_SUP || code == PETSC_ERR_USER || code == PETSC_ERR_USER_INPUT ||
         code == PETSC_ERR_ARG_UNKNOWN_TYPE || code == PETSC_ERR_ARG_OUTOFRANGE ||
         code == PETSC_ERR_ARG_WRONG || code == PETSC_ERR_ARG_INCOMP || code == PETSC_ERR_ARG_SIZ ||
         code == PETSC_ERR_FILE_OPEN;
}

}  // namespace

FailureWatch::FailureWatch() {
  const auto keep = [](MPI_Comm, int line, const char*, const char* file, PetscErrorCode code,
                       PetscErrorType type, const char* message, void* context) {
    if (type != PETSC_ERROR_INITIAL) return code;
    auto& watch = *static_cast<FailureWatch*>(context);
    watch.message_ = message != nullptr ? message : "";
    watch.place_ = joined(file != nullptr ? file : "", ':', line);
    return code;
  };
  pseudodiff::check(PetscPushErrorHandler(keep, this));
}

FailureWatch::~FailureWatch() { static_cast<void>(PetscPopErrorHandler()); }

Failure FailureWatch::ofPetsc(int code) const {
  if (code == PETSC_ERR_MEM) return {FailureKind::badInput, outOfMemoryText};
  if (comesOfOptions(code))
    return {FailureKind::badInput, message_ + "\nCheck PETSc's options; -help lists them."};
  return internalFailure(joined(message_, " (PETSc's code ", code, ", at ", place_, ")"));
}

Failure FailureWatch::current() const {
  try {
    throw;
  } catch (const NotConverged& error) {
    return {FailureKind::notConverged, error.what()};
  } catch (const pseudodiff::PetscFailure& failure) {
    return ofPetsc(failure.code);
  } catch (const std::exception& error) {
    const auto [isBadInput, message] = diagnosisOf(error);
    return isBadInput ? Failure{FailureKind::badInput, message} : internalFailure(message);
  }
}

}  // namespace helmholtz
