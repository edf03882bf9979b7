file(GLOB_RECURSE library_sources CONFIGURE_DEPENDS
     support/*.cpp grid/*.cpp spectral/*.cpp operator/*.cpp medium/*.cpp tuning/*.cpp preconditioner/*.cpp plugin/*.cpp)

# The tests link these objects to reach what the shared library hides.
add_library(pseudodiff_objects OBJECT ${library_sources})
target_include_directories(pseudodiff_objects PUBLIC ${PROJECT_SOURCE_DIR}/include ${CMAKE_CURRENT_SOURCE_DIR})
target_link_libraries(pseudodiff_objects PUBLIC pseudodiff_petsc pseudodiff_fftw)
set_target_properties(pseudodiff_objects PROPERTIES CXX_VISIBILITY_PRESET hidden VISIBILITY_INLINES_HIDDEN ON)
# Without these, every complex product calls a routine that checks for infinities, and no loop vectorises.
target_compile_options(pseudodiff_objects PRIVATE -fopenmp-simd -fno-math-errno
                       $<$<CXX_COMPILER_ID:GNU>:-fcx-limited-range -ffp-contract=fast -Wno-psabi>)
find_package(Threads REQUIRED)
target_link_libraries(pseudodiff_objects PUBLIC Threads::Threads ${CMAKE_DL_LIBS})

add_library(pseudodiff SHARED $<TARGET_OBJECTS:pseudodiff_objects>)
target_include_directories(pseudodiff PUBLIC $<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>)
# FFTW comes first, so that its names are not taken from a PETSc that has them too.
target_link_libraries(pseudodiff PRIVATE pseudodiff_private_fftw Threads::Threads ${CMAKE_DL_LIBS}
                      PUBLIC $<BUILD_INTERFACE:pseudodiff_petsc>)

if(PSEUDODIFF_PROGRAM)
  add_subdirectory(formats)
  add_subdirectory(pictures)
  add_subdirectory(simulation)
  add_subdirectory(app)
  add_subdirectory(python)
endif()
