# cmake -S . -B build -DCMAKE_PREFIX_PATH=PREFIX && cmake --build build
cmake_minimum_required(VERSION 3.20)
project(own_shell CXX)
find_package(pseudodiff 0.1 REQUIRED)
add_executable(own_shell own_shell.cpp)
target_link_libraries(own_shell PRIVATE pseudodiff::pseudodiff)
