add_python_tests(test_configuring.py test_installed.py test_other_petsc.py)
