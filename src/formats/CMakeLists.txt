# The parallel HDF5 comes first, because PETSc loads it anyway. matio may bring a serial one of its own.
pkg_search_module(HDF5 REQUIRED IMPORTED_TARGET ${MPI_HDF5_MODULES})
pkg_check_modules(UNPACKERS REQUIRED IMPORTED_TARGET libzip zlib libopenjp2)
# DCMTK's own CMake package would link all of its thirty libraries.
foreach(library matio nifti2 segyio netcdf teem dcmjpeg dcmjpls dcmdata oflog ofstd)
  find_library(${library}_LIBRARY ${library} REQUIRED)
  list(APPEND format_libraries ${${library}_LIBRARY})
endforeach()
foreach(header matio.h nifti2_io.h segyio/segy.h netcdf.h teem/nrrd.h dcmtk/dcmdata/dcfilefo.h)
  get_filename_component(name ${header} NAME_WE)
  find_path(${name}_INCLUDE ${header} PATH_SUFFIXES nifti REQUIRED)
  list(APPEND format_includes ${${name}_INCLUDE})
endforeach()

file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(helmholtz_formats STATIC ${sources})
target_include_directories(helmholtz_formats PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_include_directories(helmholtz_formats SYSTEM PRIVATE ${format_includes})
target_link_libraries(helmholtz_formats PUBLIC pseudodiff_petsc
                      PRIVATE PkgConfig::HDF5 PkgConfig::UNPACKERS ${format_libraries})
# These libraries' macros would leak into the other readers.
set_source_files_properties(readers/dicom_file.cpp readers/nrrd_reader.cpp PROPERTIES SKIP_UNITY_BUILD_INCLUSION ON)
