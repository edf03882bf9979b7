add_unit_tests(plugin_tests SOURCES pc_uses_test.cpp api_checks_test.cpp LIBRARIES pseudodiff_objects RANKS 1 3)
target_link_options(plugin_tests PRIVATE LINKER:--wrap=fftw_destroy_plan)
