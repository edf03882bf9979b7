# Debian's Python modules belong to the system's interpreter, whatever comes first on PATH.
find_program(Python3_EXECUTABLE python3 HINTS /usr/bin)
find_package(Python3 3.9 COMPONENTS Interpreter Development.Module)
find_path(PYBIND11_INCLUDE pybind11/pybind11.h)
if(NOT Python3_FOUND OR NOT PYBIND11_INCLUDE)
  message(STATUS "No headers of Python or of pybind11, so the Python package is left out.")
  return()
endif()

set(package ${PROJECT_BINARY_DIR}/python/pseudodiff)
file(GLOB sources CONFIGURE_DEPENDS *.cpp)
Python3_add_library(pseudodiff_python MODULE WITH_SOABI ${sources})
target_include_directories(pseudodiff_python SYSTEM PRIVATE ${PYBIND11_INCLUDE})
target_link_libraries(pseudodiff_python PRIVATE helmholtz_app)
# None of the work is done here, and pybind11 compiles in half the time without optimisation.
target_compile_options(pseudodiff_python PRIVATE -O0)
set_target_properties(pseudodiff_python PROPERTIES OUTPUT_NAME _native LIBRARY_OUTPUT_DIRECTORY ${package}
                                                   CXX_VISIBILITY_PRESET hidden)
# What the static libraries define must not meet another module's copy.
target_link_options(pseudodiff_python PRIVATE $<$<PLATFORM_ID:Linux>:LINKER:--exclude-libs,ALL>)

file(GLOB modules CONFIGURE_DEPENDS RELATIVE ${CMAKE_CURRENT_SOURCE_DIR}/pseudodiff pseudodiff/*.py* pseudodiff/py.typed)
file(MAKE_DIRECTORY ${package})
foreach(module ${modules})
  file(CREATE_LINK ${CMAKE_CURRENT_SOURCE_DIR}/pseudodiff/${module} ${package}/${module} SYMBOLIC)
endforeach()
