// How many threads a rank should run.
#pragma once

#include <mpi.h>

namespace helmholtz {

// Collective, on all ranks of the job. This rank's share of the cores that it and the other ranks on its
// machine may use. It frees the rank from a binding to one core that nobody asked for.
int threadsForSpareCores(MPI_Comm comm);

}  // namespace helmholtz
