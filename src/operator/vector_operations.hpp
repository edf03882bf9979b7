// The operations of Krylov methods for the operator's vectors: vectorised, on threads, and on any mixture of
// precisions. PETSc's own plain complex loops for them would cost more than the operator.
#pragma once

#include <petscdm.h>

#include "support/handles.hpp"

namespace pseudodiff {

// Collective. Zeros, whose duplicates are like it. `da` may be null. If its vectors are of another type than
// the standard one, one in double precision is left as it is.
OwnedVec operatorVector(PetscLayout layout, DM da, bool single);

}  // namespace pseudodiff
