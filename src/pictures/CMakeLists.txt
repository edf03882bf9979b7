pkg_check_modules(CAIRO REQUIRED IMPORTED_TARGET cairo)

file(GLOB sources CONFIGURE_DEPENDS *.cpp)
add_library(helmholtz_pictures STATIC ${sources})
target_link_libraries(helmholtz_pictures PUBLIC helmholtz_formats PRIVATE PkgConfig::CAIRO)
