// Gives idle memory back to the system.
#pragma once

#include <petscvec.h>

namespace helmholtz {

// SuperLU_DIST, which PETSc links, has the allocator keep all that is freed.
void releaseFreedMemory();

// Those pages still read as zeros. In a right-hand side they are nearly all.
void releaseZeroPages(Vec vector);

}  // namespace helmholtz
