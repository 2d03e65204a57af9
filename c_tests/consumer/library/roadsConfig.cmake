include(CMakeFindDependencyMacro)
find_dependency(sssp 1.0 COMPONENTS fortran)
include("${CMAKE_CURRENT_LIST_DIR}/roadsTargets.cmake")
