# sssp::fortran, in a project that has enabled Fortran. A compiled module suits only the compiler
# that made it, so each project compiles sssp_fortran_source for itself.

if(CMAKE_Fortran_COMPILER_LOADED AND NOT TARGET sssp::fortran)
  add_library(sssp_fortran STATIC EXCLUDE_FROM_ALL "${sssp_fortran_source}")
  set_target_properties(sssp_fortran PROPERTIES
    POSITION_INDEPENDENT_CODE ON
    Fortran_MODULE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/sssp_fortran_module")
  target_include_directories(sssp_fortran PUBLIC "${CMAKE_CURRENT_BINARY_DIR}/sssp_fortran_module")
  target_link_libraries(sssp_fortran PUBLIC sssp::sssp)

  # A host's export names an imported target as it is, for its users to find anew. Through an alias
  # it would have to export sssp_fortran itself.
  add_library(sssp::fortran INTERFACE IMPORTED GLOBAL)
  target_link_libraries(sssp::fortran INTERFACE sssp_fortran)
  # The include folders of an imported target must exist from the start.
  file(MAKE_DIRECTORY "${CMAKE_CURRENT_BINARY_DIR}/sssp_fortran_module")
endif()
