if(NOT PSEUDODIFF_PROGRAM)
  return()
endif()

file(GLOB program_tests CONFIGURE_DEPENDS test_*.py)
add_python_tests(${program_tests})
