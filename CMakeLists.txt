cmake_minimum_required(VERSION 3.21...3.31)

file(STRINGS Cargo.toml sssp_version LIMIT_COUNT 1 REGEX "^version = ")
string(REGEX MATCH "[0-9]+\\.[0-9]+\\.[0-9]+" sssp_version "${sssp_version}")
project(sssp VERSION ${sssp_version} LANGUAGES C
        DESCRIPTION "Fast, exact, parallel single-source shortest paths")

option(SSSP_BUILD_TESTS "Build the C suite and the examples" ${PROJECT_IS_TOP_LEVEL})
option(SSSP_REQUIRE_ALL_TESTS "Fail if a tool or library that some test needs is missing" OFF)
option(SSSP_BUILD_COMMAND "Build the sssp command" ${PROJECT_IS_TOP_LEVEL})
option(SSSP_INSTALL "Add the install rules" ON)
option(SSSP_MPI "Build libsssp_mpi" OFF)
set(SSSP_CARGO_PROFILE release CACHE STRING "Cargo's profile, whatever CMAKE_BUILD_TYPE is")
set(SSSP_CARGO_TARGET "$ENV{CARGO_BUILD_TARGET}" CACHE STRING
    "Rust's name of the platform, for a cross build")
set(SSSP_CARGO_TARGET_DIR "${PROJECT_BINARY_DIR}/cargo" CACHE PATH "Where Cargo builds")

if(PROJECT_IS_TOP_LEVEL AND NOT CMAKE_BUILD_TYPE AND NOT CMAKE_CONFIGURATION_TYPES)
  set(CMAKE_BUILD_TYPE Release CACHE STRING "The kind of build" FORCE)
endif()

if(SSSP_BUILD_TESTS)
  include(cmake/Optional.cmake)
endif()

include(GNUInstallDirs)
include(cmake/Cargo.cmake)
include(cmake/Libraries.cmake)
set(sssp_fortran_source "${PROJECT_SOURCE_DIR}/include/sssp.f90")
include(cmake/ssspFortran.cmake)

if(SSSP_BUILD_TESTS)
  enable_testing()
  add_subdirectory(c_tests)
endif()
if(SSSP_MPI)
  add_subdirectory(mpi)
endif()
include(cmake/Package.cmake)
if(SSSP_INSTALL)
  include(cmake/Install.cmake)
endif()
