// Gives the system back memory that holds nothing, so that the peaks of a run's stages do not add up.
#pragma once

#include <petscvec.h>

namespace helmholtz {

// SuperLU_DIST, which PETSc links, has the allocator keep all that is freed.
void releaseFreedMemory();

// Those pages still read as zeros. In a right-hand side they are nearly all.
void releaseZeroPages(Vec vector);

}  // namespace helmholtz
