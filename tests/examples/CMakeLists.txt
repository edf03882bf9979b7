if(TARGET helmholtz)
  add_python_tests(test_worked_examples.py)
endif()
