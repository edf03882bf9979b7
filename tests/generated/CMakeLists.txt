if(PSEUDODIFF_PROGRAM)
  add_python_tests(test_generated.py)
endif()
