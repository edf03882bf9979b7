#include "formats/input_error.hpp"

#include <system_error>

namespace helmholtz {

using pseudodiff::checkMpi;

Diagnosis diagnosisOf(const std::exception& error) {
  if (dynamic_cast<const InputError*>(&error) || dynamic_cast<const std::system_error*>(&error))
    return {true, error.what()};
  if (dynamic_cast<const std::bad_alloc*>(&error) || dynamic_cast<const std::length_error*>(&error))
    return {true, outOfMemoryText};
  if (const auto* own = dynamic_cast<const pseudodiff::Error*>(&error))
    return {false, joined(error.what(), " (at ", own->where, ")")};
  if (const auto* petsc = dynamic_cast<const pseudodiff::PetscFailure*>(&error))
    return petsc->code == PETSC_ERR_MEM ? Diagnosis{true, outOfMemoryText}
                                        : Diagnosis{false, joined(error.what(), " (at ", petsc->where, ")")};
  return {false, error.what()};
}

void collectively(MPI_Comm comm, const std::function<void()>& body, pseudodiff::SourceLine line) {
  int rank = 0, ranks = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  checkMpi(MPI_Comm_size(comm, &ranks));
  Diagnosis diagnosis;
  int firstFailure = rank;
  try {
    body();
    firstFailure = ranks;
  } catch (const std::exception& error) {
    diagnosis = diagnosisOf(error);
  }
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, &firstFailure, 1, MPI_INT, MPI_MIN, comm));
  if (firstFailure == ranks) return;
  broadcast(comm, diagnosis.message, firstFailure);
  checkMpi(MPI_Bcast(&diagnosis.isBadInput, 1, MPI_CXX_BOOL, firstFailure, comm));
  if (diagnosis.isBadInput) throw InputError(diagnosis.message);
  throw std::runtime_error(joined(diagnosis.message, ", on rank ", firstFailure, " under ", line));
}

void onFirstRank(MPI_Comm comm, const std::function<void()>& body, pseudodiff::SourceLine line) {
  int rank = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  collectively(
      comm, rank == 0 ? body : [] {}, line);
}

}  // namespace helmholtz
