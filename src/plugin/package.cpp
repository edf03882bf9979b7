// The library's entry points.
#include <cstdio>

#include "plugin/idr/ksp.hpp"
#include "plugin/lockstep/ksp.hpp"
#include "plugin/logged.hpp"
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

std::string buildText(bool isComplex, std::size_t realBytes, std::size_t indexBytes) {
  return joined(isComplex ? "complex" : "real", " scalars",
                realBytes == sizeof(double) ? "" : " not in double precision", " and ", 8 * indexBytes,
                "-bit indices");
}

// A host's own PETSc answers our calls, and another build would take our numbers for something else. So
// this uses only calls whose arguments have one size in all builds, until it knows the sizes to be ours.
void checkRunningPetsc() {
  PetscDataType scalar{}, real{};
  PetscBool found[sizeof(int)] = {};  // room for the widest PetscBool
  std::size_t scalarBytes = 0, realBytes = 0, indexBytes = 0;
  check(PetscDataTypeFromString("scalar", &scalar, found));
  check(PetscDataTypeFromString("real", &real, found));
  check(PetscDataTypeGetSize(scalar, &scalarBytes));
  check(PetscDataTypeGetSize(real, &realBytes));
  check(PetscDataTypeGetSize(PETSC_INT, &indexBytes));
  const char* cure = ". Build it again with PETSC_DIR and PETSC_ARCH of the program's PETSc.";
  const std::string ours = buildText(complexPetsc, sizeof(PetscReal), sizeof(PetscInt));
  const std::string theirs = buildText(scalarBytes > realBytes, realBytes, indexBytes);
  require(ours == theirs, PETSC_ERR_LIB, "libpseudodiff was built for a PETSc with ", ours,
          ", but this program's has ", theirs, cure);
  PetscInt major = 0, minor = 0;
  check(PetscGetVersionNumber(&major, &minor, nullptr, nullptr));
  require(major == PETSC_VERSION_MAJOR && minor == PETSC_VERSION_MINOR, PETSC_ERR_LIB,
          "libpseudodiff was built for PETSc ", PETSC_VERSION_MAJOR, ".", PETSC_VERSION_MINOR,
          ", but this program runs on ", major, ".", minor, cure);
}

}  // namespace

}  // namespace pseudodiff

using namespace pseudodiff;

PetscErrorCode PseudodiffInitializePackage() {
  // The PETSc that we call is not running, so it cannot report an error either.
  if (PETSC_COMM_WORLD == MPI_COMM_NULL) {
    std::fputs(
        "libpseudodiff: its PETSc is not running. Call PetscInitialize first. If the program has, it uses "
        "another "
        "PETSc: build libpseudodiff again with that one's PETSC_DIR and PETSC_ARCH.\n",
        stderr);
    return PETSC_ERR_ORDER;
  }
  return guarded(nullptr, __func__, [] {
    if (registered) return;
    checkRunningPetsc();
    registered = true;
    check(PCRegister(PCPSEUDODIFF, createPc));
    idr::registerType();
    lockstep::registerType();
    check(PetscLogEventRegister("PseudodiffRead", PC_CLASSID, &readMediumEvent));
    check(PetscLogEventRegister("PseudodiffPlan", PC_CLASSID, &planEvent));
    check(PetscLogEventRegister("PseudodiffTrial", PC_CLASSID, &trialEvent));
    check(PetscLogEventRegister("PseudodiffApply", PC_CLASSID, &applyEvent));
    check(PetscRegisterFinalize(finalizePackage));
  });
}

PetscErrorCode PseudodiffGetFastSize(PetscInt least, PetscInt* size) {
  return guarded(nullptr, __func__, [&] {
    requirePointer(size, "address for the size");
    *size = static_cast<PetscInt>(fastSize(least));
  });
}

// PETSc calls this for -dll_append, by the library's file name.
PSEUDODIFF_EXTERN PetscErrorCode PetscDLLibraryRegister_pseudodiff() { return PseudodiffInitializePackage(); }
