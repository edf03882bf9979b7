if(NOT PSEUDODIFF_PROGRAM)
  return()
endif()

file(GLOB program_tests CONFIGURE_DEPENDS test_*.py)
add_python_tests(${program_tests})
add_unit_tests(system_figures_tests SOURCES system_figures_test.cpp LIBRARIES helmholtz_formats RANKS 1)

file(GLOB suites CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(suite ${suites})
  get_filename_component(folder ${suite} DIRECTORY)
  add_subdirectory(${folder})
endforeach()
