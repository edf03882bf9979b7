# Like a user's existing program, this one is not linked to the library.
add_executable(matrix_host matrix_host.c)
target_link_libraries(matrix_host PRIVATE pseudodiff_petsc m)
add_executable(operator_host operator_host.c)
target_link_libraries(operator_host PRIVATE pseudodiff m)
add_executable(fftw_host fftw_host.c)
target_link_libraries(fftw_host PRIVATE pseudodiff pseudodiff_fftw)
set_target_properties(fftw_host PROPERTIES ENABLE_EXPORTS ON)
set_target_properties(matrix_host operator_host fftw_host PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

add_python_tests(test_fftw_host.py)
if(PETSC_IS_COMPLEX)
  add_python_tests(test_matrices.py test_meshes.py test_element_hosts.py test_tutorials.py test_marmousi.py)
endif()
