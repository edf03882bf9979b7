# The helmholtz program. A folder with a CMakeLists.txt of its own is a library named helmholtz_<folder>.
find_package(nlohmann_json 3 REQUIRED)

file(GLOB parts CONFIGURE_DEPENDS */CMakeLists.txt)
foreach(part ${parts})
  get_filename_component(folder ${part} DIRECTORY)
  add_subdirectory(${folder})
endforeach()

file(GLOB program_sources CONFIGURE_DEPENDS
     *.cpp options/*.cpp model/*.cpp survey/*.cpp resampling/*.cpp solver/*.cpp results/*.cpp)
add_executable(helmholtz ${program_sources})
target_link_libraries(helmholtz PRIVATE helmholtz_sources helmholtz_paper helmholtz_pictures helmholtz_formats
                                        pseudodiff nlohmann_json::nlohmann_json)
target_compile_definitions(helmholtz PRIVATE PSEUDODIFF_VERSION="${PROJECT_VERSION}")
target_compile_options(helmholtz PRIVATE -fopenmp-simd -fno-math-errno)
