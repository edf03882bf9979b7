// PETSc vectors whose entries we keep, in either precision, on pages that cost nothing until they are
// written.
//
// Our own code works on single entries as they are. For any other, VecGetArray makes a copy in double
// precision, and VecRestoreArray rounds it back.
#pragma once

#include "support/handles.hpp"
#include "support/precision.hpp"

namespace pseudodiff {

// Collective. Zeros.
OwnedVec storedVector(PetscLayout layout, bool single);

bool isSingle(Vec vector);
// A caller that writes them outside one of PETSc's operations must raise the vector's state.
SingleScalar* singleEntries(Vec vector);

}  // namespace pseudodiff
