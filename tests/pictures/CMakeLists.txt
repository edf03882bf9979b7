if(NOT PSEUDODIFF_PROGRAM)
  return()
endif()

add_executable(pictures_driver driver.cpp)
target_link_libraries(pictures_driver PRIVATE helmholtz_pictures)
set_target_properties(pictures_driver PROPERTIES RUNTIME_OUTPUT_DIRECTORY ${PROJECT_BINARY_DIR}/tests)

add_python_tests(test_pictures.py)
