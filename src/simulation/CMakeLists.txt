file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(helmholtz_simulation STATIC ${sources})
target_link_libraries(helmholtz_simulation PUBLIC helmholtz_formats pseudodiff)
target_compile_options(helmholtz_simulation PRIVATE -fopenmp-simd -fno-math-errno)
