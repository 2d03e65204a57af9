# What the tests, examples and benchmarks can do without. A package that is missing, only partly
# installed or made for another platform skips the targets that need it, and nothing else.

include(CheckLanguage)
include(CheckSourceCompiles)

# A cross build has only the compilers that it names: a search would find the build machine's.
set(compiler_variable_CXX CXX)
set(compiler_variable_Fortran FC)
foreach(language CXX Fortran)
  if(NOT CMAKE_CROSSCOMPILING OR DEFINED ENV{${compiler_variable_${language}}})
    check_language(${language})
  endif()
  if(CMAKE_${language}_COMPILER)
    enable_language(${language})
    list(APPEND sssp_other_languages ${language})
  endif()
endforeach()

function(sssp_skip_tests need)
  if(SSSP_REQUIRE_ALL_TESTS)
    message(SEND_ERROR "Some tests need ${need}")
  else()
    message(STATUS "Skipped the tests that need ${need}")
  endif()
endfunction()

# Whether the targets that follow exist, with their include folders and all that they link.
# CMake stops at one that does not, even in a trial build.
function(sssp_targets_exist result)
  set(${result} FALSE PARENT_SCOPE)
  set(waiting ${ARGN})
  set(seen "")
  while(waiting)
    list(POP_FRONT waiting name)
    string(REGEX REPLACE "^\\$<LINK_ONLY:(.*)>$" "\\1" name "${name}")
    if(TARGET "${name}" AND NOT name IN_LIST seen)
      list(APPEND seen ${name})
      get_property(folders TARGET ${name} PROPERTY INTERFACE_INCLUDE_DIRECTORIES)
      string(GENEX_STRIP "${folders}" folders)
      foreach(folder IN LISTS folders)
        if(NOT EXISTS "${folder}")
          return()
        endif()
      endforeach()
      get_property(linked TARGET ${name} PROPERTY INTERFACE_LINK_LIBRARIES)
      list(APPEND waiting ${linked})
    elseif(NOT TARGET "${name}" AND name MATCHES "^[^$]*::")
      return()
    endif()
  endwhile()
  set(${result} TRUE PARENT_SCOPE)
endfunction()

# Whether a program that includes `header` builds with the targets that follow. A package's own
# word is not enough: Boost says that it was found when the components asked for were not.
function(sssp_can_use result language header)
  sssp_targets_exist(complete ${ARGN})
  # Only a success is remembered, so that installing the package is enough.
  if(NOT complete OR NOT ${result})
    unset(${result} CACHE)
  endif()
  if(complete AND CMAKE_${language}_COMPILER_LOADED)
    set(CMAKE_REQUIRED_LIBRARIES ${ARGN})
    set(CMAKE_REQUIRED_QUIET ON)
    check_source_compiles(${language} "#include <${header}>\nint main(void) { return 0; }" ${result})
  endif()
endfunction()
