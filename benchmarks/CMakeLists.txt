set(CMAKE_RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/benchmarks)

add_executable(transforms transforms.cpp)
target_link_libraries(transforms PRIVATE pseudodiff_objects)
target_compile_options(transforms PRIVATE -fopenmp-simd)

add_executable(rough_cube rough_cube.cpp)
target_include_directories(rough_cube PRIVATE ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(rough_cube PRIVATE pseudodiff)

add_subdirectory(paper)
