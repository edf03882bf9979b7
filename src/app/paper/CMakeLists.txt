add_library(helmholtz_paper STATIC examples.cpp)
target_include_directories(helmholtz_paper PUBLIC ${PROJECT_SOURCE_DIR}/src)
target_link_libraries(helmholtz_paper PUBLIC pseudodiff_petsc)
