// The memory that a job needs, may have and has used. All is collective on the whole job.
#pragma once

#include <petscvec.h>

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

// Not collective. SuperLU_DIST, which PETSc links, has glibc keep all that is freed, so that each stage's
// peak would add to the last one's. This gives large arrays back to the system when they are freed.
void returnLargeArraysWhenFreed();

// Not collective. Gives the system back what the set-up has freed, and the pages of `rightHandSide` that hold
// only zeros, which is nearly all of them. They still read as zeros.
void releaseIdleMemory(Vec rightHandSide);

}  // namespace helmholtz
