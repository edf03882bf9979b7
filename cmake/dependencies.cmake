# Defines pseudodiff_petsc (PETSc with MPI), PkgConfig::FFTW and PETSC_IS_COMPLEX.
find_package(PkgConfig REQUIRED)

set(PETSC_DIR "$ENV{PETSC_DIR}" CACHE PATH "PETSc's folder")
set(PETSC_ARCH "$ENV{PETSC_ARCH}" CACHE STRING "PETSc's build inside PETSC_DIR")
if(PETSC_DIR)
  set(petsc_root ${PETSC_DIR}/${PETSC_ARCH})
  if(NOT EXISTS ${petsc_root}/lib/pkgconfig/PETSc.pc)
    message(FATAL_ERROR "${petsc_root} has no lib/pkgconfig/PETSc.pc. Check PETSC_DIR and PETSC_ARCH.")
  endif()
else()
  # Debian keeps one folder per scalar type, and its plain pkg-config name is the real one.
  set(petsc_root /usr/lib/petscdir/petsc-${PSEUDODIFF_SCALAR})
endif()
set(ENV{PKG_CONFIG_PATH} "${petsc_root}/lib/pkgconfig:$ENV{PKG_CONFIG_PATH}")
pkg_check_modules(PETSC IMPORTED_TARGET PETSc>=3.18)
pkg_check_modules(FFTW IMPORTED_TARGET fftw3 fftw3f)
if(NOT PETSC_FOUND OR NOT FFTW_FOUND)
  message(FATAL_ERROR "pseudodiff needs PETSc 3.18 or newer, and FFTW in single and double precision. "
                      "On Debian run `make packages-library`; elsewhere set PETSC_DIR and PKG_CONFIG_PATH.")
endif()

find_file(PETSC_CONF petscconf.h PATHS ${PETSC_INCLUDE_DIRS} NO_DEFAULT_PATH NO_CACHE REQUIRED)
file(STRINGS ${PETSC_CONF} complex_line REGEX "define PETSC_USE_COMPLEX ")
if(complex_line)
  set(PETSC_IS_COMPLEX ON)
else()
  set(PETSC_IS_COMPLEX OFF)
endif()

include(${CMAKE_CURRENT_LIST_DIR}/mpi.cmake)
add_library(pseudodiff_petsc INTERFACE)
target_link_libraries(pseudodiff_petsc INTERFACE PkgConfig::PETSC MPI::MPI_C)
target_compile_definitions(pseudodiff_petsc INTERFACE OMPI_SKIP_MPICXX MPICH_SKIP_MPICXX)
