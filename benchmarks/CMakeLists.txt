find_library(FFTW_MPI fftw3_mpi HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
find_library(FFTWF_MPI fftw3f_mpi HINTS ${FFTW_LIBRARY_DIRS} REQUIRED)
set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/benchmarks)

add_executable(transforms transforms.cpp)
target_link_libraries(transforms PRIVATE pseudodiff_objects ${FFTW_MPI} ${FFTWF_MPI})
target_compile_options(transforms PRIVATE -fopenmp-simd)

add_executable(rough_cube rough_cube.cpp)
target_include_directories(rough_cube PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(rough_cube PRIVATE pseudodiff)

add_subdirectory(paper)
