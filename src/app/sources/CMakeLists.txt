file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(helmholtz_sources STATIC ${sources})
target_include_directories(helmholtz_sources PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(helmholtz_sources PUBLIC pseudodiff helmholtz_formats)
