# These targets only wrap CMake. PETSC_DIR and PETSC_ARCH pick another PETSc.
.DEFAULT_GOAL := build
include makefiles/packages.mk
include makefiles/targets.mk
include makefiles/paper.mk
include makefiles/checks.mk
