# The parallel HDF5 comes first, because PETSc loads it anyway. matio may bring a serial one of its own.
pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET hdf5-openmpi hdf5)
pkg_check_modules(ZIP REQUIRED IMPORTED_TARGET libzip zlib)
find_library(MATIO_LIBRARY matio REQUIRED)
find_library(NIFTI_LIBRARY nifti2 REQUIRED)
find_library(SEGYIO_LIBRARY segyio REQUIRED)
find_path(MATIO_INCLUDE matio.h REQUIRED)
find_path(NIFTI_INCLUDE nifti2_io.h PATH_SUFFIXES nifti REQUIRED)
find_path(SEGYIO_INCLUDE segyio/segy.h REQUIRED)

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(helmholtz_formats STATIC ${sources})
target_include_directories(helmholtz_formats PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_include_directories(helmholtz_formats SYSTEM PRIVATE ${MATIO_INCLUDE} ${NIFTI_INCLUDE} ${SEGYIO_INCLUDE})
target_link_libraries(helmholtz_formats PUBLIC pseudodiff_petsc
                      PRIVATE PkgConfig::HDF5 PkgConfig::ZIP ${MATIO_LIBRARY} ${NIFTI_LIBRARY} ${SEGYIO_LIBRARY})
