add_python_tests(test_installed.py test_other_petsc.py)
