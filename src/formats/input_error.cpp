#include "formats/input_error.hpp"

namespace helmholtz {

using pseudodiff::checkMpi;

void collectively(MPI_Comm comm, const std::function<void()>& body) {
  int rank = 0, ranks = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  checkMpi(MPI_Comm_size(comm, &ranks));
  std::string message;
  int firstFailure = rank;
  try {
    body();
    firstFailure = ranks;
  } catch (const std::bad_alloc&) {
    message = "Out of memory. Use a smaller model or fewer points per wavelength, or more machines.";
  } catch (const std::exception& error) {
    message = error.what();
  }
  checkMpi(MPI_Allreduce(MPI_IN_PLACE, &firstFailure, 1, MPI_INT, MPI_MIN, comm));
  if (firstFailure == ranks) return;
  broadcast(comm, message, firstFailure);
  throw InputError(message);
}

void onFirstRank(MPI_Comm comm, const std::function<void()>& body) {
  int rank = 0;
  checkMpi(MPI_Comm_rank(comm, &rank));
  collectively(comm, [&] {
    if (rank == 0) body();
  });
}

}  // namespace helmholtz
