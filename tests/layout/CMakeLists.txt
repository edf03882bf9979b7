add_python_tests(test_includes.py)
