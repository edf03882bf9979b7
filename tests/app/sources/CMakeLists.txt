add_unit_tests(sources_tests SOURCES incident_test.cpp stencil_test.cpp transducer_test.cpp
               LIBRARIES helmholtz_sources RANKS 1 3)
set_target_properties(sources_tests PROPERTIES UNITY_BUILD ON)
add_python_tests(test_scattering.py test_transducers.py)
