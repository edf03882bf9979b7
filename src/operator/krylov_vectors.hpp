// Vectorised VecMDot and VecMAXPY for the operator's vectors. In GMRES, PETSc's plain complex loops for
// these two cost as much as the operator.
#pragma once

#include <petscvec.h>

namespace pseudodiff {

// For a global vector of a DMDA and its duplicates. Vectors of other types than the standard one stay as
// they are.
void speedUpOrthogonalisation(Vec vector);

}  // namespace pseudodiff
