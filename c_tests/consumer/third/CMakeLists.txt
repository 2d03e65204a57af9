# A project that gets sssp only through the host's library in ../library.
cmake_minimum_required(VERSION 3.21)
project(third LANGUAGES Fortran)
enable_testing()

find_package(roads REQUIRED)
add_executable(third main.f90)
target_link_libraries(third PRIVATE roads::roads)
add_test(NAME third COMMAND third)
