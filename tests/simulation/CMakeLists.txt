if(NOT PSEUDODIFF_PROGRAM)
  return()
endif()

file(GLOB_RECURSE unit_tests CONFIGURE_DEPENDS *_test.cpp)
add_unit_tests(simulation_tests SOURCES ${unit_tests} LIBRARIES helmholtz_app RANKS 1 3)
set_target_properties(simulation_tests PROPERTIES UNITY_BUILD ON)

file(GLOB_RECURSE program_tests CONFIGURE_DEPENDS test_*.py)
add_python_tests(${program_tests})
