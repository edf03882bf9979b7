// Replaces PETSc's allocator, which only a program that owns its process may do.
#pragma once

namespace helmholtz {

// Once, after PetscInitialize.
void putVectorsOnHugePages();

}  // namespace helmholtz
