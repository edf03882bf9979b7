// The library's entry points.
#include <utility>

#include "plugin/pc.hpp"
#include "pseudodiff/pc.h"
#include "spectral/axis.hpp"

namespace pseudodiff {

namespace {

bool registered = false;

PetscErrorCode finalizePackage() {
  registered = false;
  return PetscErrorCode{};
}

}  // namespace

}  // namespace pseudodiff

using namespace pseudodiff;

PetscErrorCode PseudodiffInitializePackage() {
  return guarded(nullptr, __func__, [] {
    if (std::exchange(registered, true)) return;
    check(PCRegister(PCPSEUDODIFF, createPc));
    check(PetscLogEventRegister("PseudodiffRead", PC_CLASSID, &readMediumEvent));
    check(PetscLogEventRegister("PseudodiffPlan", PC_CLASSID, &planEvent));
    check(PetscLogEventRegister("PseudodiffApply", PC_CLASSID, &applyEvent));
    check(PetscRegisterFinalize(finalizePackage));
  });
}

PetscErrorCode PseudodiffGetFastSize(PetscInt least, PetscInt* size) {
  return guarded(nullptr, __func__, [&] { *size = static_cast<PetscInt>(fastSize(least)); });
}

// PETSc calls this for -dll_append, by the library's file name.
PSEUDODIFF_EXTERN PetscErrorCode PetscDLLibraryRegister_pseudodiff() { return PseudodiffInitializePackage(); }
