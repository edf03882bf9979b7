// How the program deals with the system's pages: huge ones for vectors, and none for idle memory.
#pragma once

#include <petscvec.h>

namespace helmholtz {

// Once, after PetscInitialize.
void putVectorsOnHugePages();

// SuperLU_DIST, which PETSc links, has the allocator keep all that is freed.
void releaseFreedMemory();

// Those pages still read as zeros. In a right-hand side they are nearly all.
void releaseZeroPages(Vec vector);

}  // namespace helmholtz
