// Gives idle memory back to the system.
#pragma once

#include <petscvec.h>

namespace helmholtz {

// False if the system keeps them. Released pages read as zeros.
bool releasePages(void* first, std::size_t bytes);

// SuperLU_DIST, which PETSc links, has the allocator keep all that is freed.
void releaseFreedMemory();

// Those pages still read as zeros. In a right-hand side they are nearly all.
void releaseZeroPages(Vec vector);

}  // namespace helmholtz
