// Text from one rank to all.
#pragma once

#include <string>

#include "support/errors.hpp"

namespace pseudodiff {

// Collective. The text is under 2 GiB.
inline void broadcast(MPI_Comm comm, std::string& text, int root = 0) {
  int length = static_cast<int>(text.size());
  checkMpi(MPI_Bcast(&length, 1, MPI_INT, root, comm));
  text.resize(length);
  checkMpi(MPI_Bcast(text.data(), length, MPI_CHAR, root, comm));
}

}  // namespace pseudodiff
