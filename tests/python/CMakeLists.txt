if(TARGET pseudodiff_python)
  file(GLOB package_tests CONFIGURE_DEPENDS test_*.py)
  add_python_tests(${package_tests})
endif()
