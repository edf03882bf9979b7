if(TARGET pseudodiff_python)
  add_python_tests(test_worked_examples.py)
endif()
