find_package(Catch2 2 REQUIRED)
# Debian's Python modules belong to the system's interpreter, whatever comes first on PATH.
find_program(PYTHON python3 HINTS /usr/bin REQUIRED)
add_compile_options(-O1)

set(TEST_ENVIRONMENT
    OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_rmaps_base_oversubscribe=1
    OMPI_MCA_hwloc_base_binding_policy=none OMPI_MCA_mpi_yield_when_idle=1 OMPI_MCA_pml=ob1
    OMP_NUM_THREADS=1 OMP_WAIT_POLICY=passive
    OPENBLAS_NUM_THREADS=1 PYTHONDONTWRITEBYTECODE=1 XDG_CACHE_HOME=${CMAKE_CURRENT_BINARY_DIR}/cache
    PSEUDODIFF_BUILD=${PROJECT_BINARY_DIR} MPIEXEC=${MPIEXEC_EXECUTABLE})

# Launches of Open MPI that share a folder can trip over one another as they make and remove it.
function(set_test_environment name)
  set(folder ${PROJECT_BINARY_DIR}/tests/mpi/${name})
  file(MAKE_DIRECTORY ${folder})
  set_tests_properties(${name} PROPERTIES ENVIRONMENT "${TEST_ENVIRONMENT};OMPI_MCA_orte_tmpdir_base=${folder}"
                                          TIMEOUT 900)
endfunction()

add_library(test_main OBJECT support/main.cpp)
target_link_libraries(test_main PUBLIC Catch2::Catch2 pseudodiff_petsc)
target_include_directories(test_main PUBLIC ${CMAKE_CURRENT_SOURCE_DIR})
target_compile_options(test_main PRIVATE -O0)

# add_unit_tests(name SOURCES file... LIBRARIES target... RANKS count...): one Catch2 program.
function(add_unit_tests name)
  cmake_parse_arguments(ARG "" "" "SOURCES;LIBRARIES;RANKS" ${ARGN})
  add_executable(${name} ${ARG_SOURCES})
  target_link_libraries(${name} PRIVATE test_main ${ARG_LIBRARIES})
  set_target_properties(${name} PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)
  foreach(ranks ${ARG_RANKS})
    add_test(NAME ${name}_on_${ranks}
             COMMAND ${MPIEXEC_EXECUTABLE} ${MPIEXEC_NUMPROC_FLAG} ${ranks} $<TARGET_FILE:${name}>)
    set_test_environment(${name}_on_${ranks})
  endforeach()
endfunction()

# add_python_tests(file...): one ctest entry per pytest file.
function(add_python_tests)
  foreach(path ${ARGN})
    get_filename_component(name ${path} NAME_WE)
    add_test(NAME ${name} COMMAND ${PYTHON} -m pytest -q -rs -p no:cacheprovider ${path}
             WORKING_DIRECTORY ${CMAKE_CURRENT_SOURCE_DIR})
    set_test_environment(${name})
  endforeach()
endfunction()

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()

file(GLOB_RECURSE library_tests CONFIGURE_DEPENDS support/*_test.cpp spectral/*.cpp operator/*.cpp medium/*.cpp tuning/*.cpp
     preconditioner/*.cpp plugin/idr/*.cpp plugin/lockstep/*.cpp)
add_unit_tests(library_tests SOURCES support/problem.cpp ${library_tests} LIBRARIES pseudodiff_objects RANKS 1 4)
target_compile_options(library_tests PRIVATE -fopenmp-simd)
