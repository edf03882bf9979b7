// All that differs for us between PETSc 3.18 and 3.25. The rest of the code keeps to what they share:
//   - PetscErrorCode can be an enum from 3.19, so success is PetscErrorCode{} and never a bare 0.
//   - MPIU_Allreduce returns an MPI code from 3.22, so MPI is called directly.
//   - Destructors of contexts change their type in 3.23 and 3.25, so contexts are freed by their object's
//     own destroy operation and never through a PetscContainer.
//   - PetscBool shrinks to one byte in 3.24, so it is never sent through MPI.
#pragma once

#include <petscmat.h>

static_assert(PETSC_VERSION_GE(3, 18, 0), "pseudodiff needs PETSc 3.18 or newer");

namespace pseudodiff {

// The second argument of a setfromoptions operation.
#if PETSC_VERSION_GE(3, 23, 0)
using OptionItems = PetscOptionItems;
#else
using OptionItems = PetscOptionItems*;
#endif

// What MatShellSetOperation takes.
#if PETSC_VERSION_GE(3, 24, 0)
using MatOperationPointer = PetscErrorCodeFn*;
#else
using MatOperationPointer = void (*)();
#endif

}  // namespace pseudodiff
