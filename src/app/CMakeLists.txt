find_package(nlohmann_json 3 REQUIRED)

# The folders are a library, for whatever else takes the program's options.
file(GLOB sources CONFIGURE_DEPENDS */*.cpp)
add_library(helmholtz_app STATIC ${sources})
target_link_libraries(helmholtz_app PUBLIC helmholtz_simulation helmholtz_pictures PRIVATE nlohmann_json::nlohmann_json)
target_compile_definitions(helmholtz_app PUBLIC PSEUDODIFF_VERSION="${PROJECT_VERSION}")

file(GLOB program_sources CONFIGURE_DEPENDS *.cpp)
add_executable(helmholtz ${program_sources})
target_link_libraries(helmholtz PRIVATE helmholtz_app)
