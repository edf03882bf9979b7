// The memory that a job needs, may have and has used. All is collective on the whole job.
#pragma once

#include "app/job.hpp"

namespace helmholtz {

// Bytes, summed over ranks.
struct MemoryBudget {
  double needed = 0;
  // The same ranks could have this much before the fullest machine runs out.
  double available = 0;
};

// For the pseudodiff preconditioner. Others need more, by an amount that is not known in advance.
MemoryBudget memoryBudget(const Job& job);

// Before the medium is read, by the size of the result alone.
void refuseModelBeyondMemory(const Job& job);
// Says what would fit.
void refuseJobBeyondMemory(const Job& job);

double peakMemoryBytes();

}  // namespace helmholtz
