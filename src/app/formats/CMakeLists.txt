file(GLOB_RECURSE sources CONFIGURE_DEPENDS *.cpp)
add_library(helmholtz_formats STATIC ${sources})
target_include_directories(helmholtz_formats PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(helmholtz_formats PUBLIC pseudodiff_petsc)
