if(NOT PSEUDODIFF_PROGRAM)
  return()
endif()

add_executable(formats_driver driver.cpp)
target_link_libraries(formats_driver PRIVATE helmholtz_formats)
set_target_properties(formats_driver PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

file(GLOB python_tests CONFIGURE_DEPENDS test_*.py)
add_python_tests(${python_tests})
