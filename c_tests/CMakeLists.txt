set(CMAKE_C_STANDARD 11)
set(CMAKE_C_EXTENSIONS OFF)
add_compile_options("$<$<OR:$<COMPILE_LANGUAGE:C,CXX>,$<Fortran_COMPILER_ID:GNU>>:-Wall;-Wextra;-Werror>")
add_compile_definitions($<$<COMPILE_LANGUAGE:C>:_GNU_SOURCE>)
# Some programs check their answers with assert.
add_compile_options($<$<COMPILE_LANGUAGE:C,CXX>:-UNDEBUG>)

find_package(OpenMP QUIET COMPONENTS C)
if(NOT CMAKE_CROSSCOMPILING)
  find_program(SSSP_VALGRIND valgrind)
endif()
if(NOT SSSP_VALGRIND)
  sssp_skip_tests(Valgrind)
endif()

file(GLOB support CONFIGURE_DEPENDS support/*.c)
add_library(sssp_test_support STATIC ${support})
target_link_libraries(sssp_test_support PUBLIC sssp::sssp ${sssp_native_libraries})

function(sssp_set_up_test name)
  if(CMAKE_CROSSCOMPILING_EMULATOR)
    list(APPEND ARGN SSSP_TEST_EMULATED=1)
  endif()
  set_tests_properties(${name} PROPERTIES
    WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}" SKIP_RETURN_CODE 77 TIMEOUT 600
    ENVIRONMENT "TMPDIR=${CMAKE_CURRENT_BINARY_DIR};SSSP_LIBRARY=$<TARGET_FILE:sssp>;${ARGN}")
endfunction()

# Builds the program `name` from `source` and the libraries that follow, and makes it a test.
function(sssp_add_program name source)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE ${ARGN})
  add_test(NAME ${name} COMMAND ${name})
  sssp_set_up_test(${name})
endfunction()

# These tests run only with `ctest -C Valgrind -L valgrind`.
function(add_valgrind_test name)
  # The child of a fork leaks its parent's pool on purpose.
  set(leaks full)
  if(name MATCHES "^guest_fork")
    set(leaks no)
  endif()
  add_test(NAME valgrind_${name} CONFIGURATIONS Valgrind
           COMMAND "${SSSP_VALGRIND}" --quiet --error-exitcode=99 --fair-sched=yes
                   --leak-check=${leaks} --show-leak-kinds=definite --errors-for-leak-kinds=definite
                   $<TARGET_FILE:${name}>)
  sssp_set_up_test(valgrind_${name} SSSP_TEST_LIGHT=1)
  set_tests_properties(valgrind_${name} PROPERTIES LABELS valgrind)
endfunction()

function(add_each_program folder prefix)
  file(GLOB sources CONFIGURE_DEPENDS "${PROJECT_SOURCE_DIR}/${folder}/*.c")
  foreach(source IN LISTS sources)
    cmake_path(GET source STEM stem)
    if(NOT stem MATCHES "^openmp")
      sssp_add_program(${prefix}${stem} "${source}" ${ARGN})
      if(SSSP_VALGRIND)
        add_valgrind_test(${prefix}${stem})
      endif()
    elseif(OpenMP_C_FOUND)
      sssp_add_program(${prefix}${stem} "${source}" ${ARGN} OpenMP::OpenMP_C)
      add_test(NAME ${prefix}${stem}_pinned COMMAND ${prefix}${stem})
      sssp_set_up_test(${prefix}${stem}_pinned OMP_PROC_BIND=true)
    else()
      sssp_skip_tests(OpenMP)
    endif()
  endforeach()
endfunction()

add_each_program(c_tests "" sssp_test_support)
add_each_program(examples_c example_ sssp::sssp ${sssp_native_libraries})
add_subdirectory(languages)

sssp_add_program(frozen_header consumer/main.c sssp::sssp)
target_include_directories(frozen_header BEFORE PRIVATE abi)

if(SSSP_INSTALL AND PROJECT_IS_TOP_LEVEL AND NOT CMAKE_CROSSCOMPILING)
  set(compiling_routes add_subdirectory fetch_content cargo_install)
  set(configuring_routes partial_packages cross_settings)
  foreach(route find_package pkg_config symbols packages ${configuring_routes} ${compiling_routes})
    add_test(NAME route_${route} COMMAND bash "${CMAKE_CURRENT_SOURCE_DIR}/consumer/check.sh"
             ${route} "${PROJECT_BINARY_DIR}" "${sssp_other_languages}")
    # Installing writes a manifest to the build folder, and compiling shares a folder.
    set_tests_properties(route_${route} PROPERTIES
      SKIP_RETURN_CODE 77 LABELS packaging RESOURCE_LOCK build_folder COST 100)
  endforeach()
endif()
