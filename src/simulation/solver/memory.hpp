// The memory that a problem needs, may have and has used. All is collective.
#pragma once

#include "simulation/problem/problem.hpp"

namespace helmholtz {

struct Resources {
  MPI_Comm comm = MPI_COMM_SELF;
  int groups = 1;                     // of ranks that solve side by side
  std::optional<double> memoryLimit;  // bytes per machine, in place of what is free
};

// Bytes, summed over ranks.
struct MemoryBudget {
  double needed = 0;
  // The same ranks could have this much before the fullest machine runs out.
  double available = 0;
};

// Whether the operator's coefficients are rounded to single precision.
bool keepsMediumInSingle(const Problem& problem);

// For the pseudodiff preconditioner. Others need more, by an amount that is not known in advance.
MemoryBudget memoryBudget(const Problem& problem, const Resources& resources);

// Before the medium is read, by the size of the result alone.
void refuseModelBeyondMemory(const Problem& problem, const Resources& resources);
// If need be, takes leaner settings, and then gives up resolution that only the contrast asked for. It leaves
// what is spare to the solver. Refuses a problem that does not fit even so, and says what would.
void fitProblemToMemory(Problem& problem, const Resources& resources, const Warn& warn);

double peakMemoryBytes(MPI_Comm comm);

}  // namespace helmholtz
