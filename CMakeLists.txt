cmake_minimum_required(VERSION 3.20)
project(pseudodiff VERSION 0.1.0 LANGUAGES C CXX
        DESCRIPTION "A pseudodifferential preconditioner and Helmholtz solver for PETSc")

set(PSEUDODIFF_SCALAR complex CACHE STRING "Debian's PETSc to use when PETSC_DIR is unset: complex or real")
option(PSEUDODIFF_TESTS "Build the tests and benchmarks" OFF)
option(PSEUDODIFF_WERROR "Treat warnings as errors" ${PSEUDODIFF_TESTS})

if(NOT CMAKE_BUILD_TYPE)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "" FORCE)
endif()
string(REPLACE "-O3" "-O2" CMAKE_CXX_FLAGS_RELEASE "${CMAKE_CXX_FLAGS_RELEASE}")
set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_STANDARD_REQUIRED ON)
set(CMAKE_POSITION_INDEPENDENT_CODE ON)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/bin)
set(CMAKE_LIBRARY_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/lib)
add_compile_options(-Wall -Wextra $<$<BOOL:${PSEUDODIFF_WERROR}>:-Werror>)

include(GNUInstallDirs)
include(cmake/dependencies.cmake)
option(PSEUDODIFF_PROGRAM "Build helmholtz, which needs complex PETSc" ${PETSC_IS_COMPLEX})

add_subdirectory(src)
if(PSEUDODIFF_TESTS)
  enable_testing()
  add_subdirectory(tests)
endif()
