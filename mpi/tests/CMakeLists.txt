if(NOT MPIEXEC_EXECUTABLE)
  sssp_skip_tests(mpiexec)
  return()
endif()

set(CMAKE_C_STANDARD 11)
add_compile_definitions(_GNU_SOURCE)

set(environment
  # Open MPI: shared memory and loopback only; more ranks than cores; containers that run as root.
  OMPI_MCA_pml=ob1 OMPI_MCA_btl=self,vader OMPI_MCA_oob_tcp_if_include=lo
  OMPI_MCA_btl_vader_single_copy_mechanism=none OMPI_MCA_hwloc_base_binding_policy=none
  OMPI_MCA_rmaps_base_oversubscribe=1 PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe
  OMPI_MCA_mpi_yield_when_idle=1 OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1
  # MPICH over UCX: shared memory only.
  UCX_TLS=self,posix HYDRA_IFACE=lo)

add_library(sssp_mpi_test_support STATIC ranks.c)
target_include_directories(sssp_mpi_test_support PUBLIC "${PROJECT_SOURCE_DIR}/c_tests")
target_link_libraries(sssp_mpi_test_support PUBLIC sssp::mpi sssp_test_support)

# Builds `source`, and runs it at each of the rank counts that follow.
function(add_mpi_test name source library)
  add_executable(${name} "${source}")
  target_link_libraries(${name} PRIVATE ${library})
  foreach(ranks IN LISTS ARGN)
    add_test(NAME ${name}_${ranks}
             COMMAND "${MPIEXEC_EXECUTABLE}" ${MPIEXEC_NUMPROC_FLAG} ${ranks} ${MPIEXEC_PREFLAGS}
                     $<TARGET_FILE:${name}> ${MPIEXEC_POSTFLAGS})
    # Ranks that wait by polling crawl beside another test.
    set_tests_properties(${name}_${ranks} PROPERTIES
      LABELS mpi TIMEOUT 300 RUN_SERIAL ON ENVIRONMENT "${environment}")
  endforeach()
endfunction()

add_mpi_test(mpi_answers answers.c sssp_mpi_test_support 1 2 3 8)
add_mpi_test(mpi_failures failures.c sssp_mpi_test_support 1 3 8)
add_mpi_test(mpi_broken broken.c sssp_mpi_test_support 3)
add_mpi_test(mpi_hosts hosts.c sssp_mpi_test_support 1 3)
foreach(level SINGLE FUNNELED)
  string(TOLOWER mpi_threads_${level} name)
  add_mpi_test(${name} threads.c sssp_mpi_test_support 1)
  target_compile_definitions(${name} PRIVATE LEVEL=MPI_THREAD_${level})
endforeach()
add_mpi_test(example_mpi_grid "${PROJECT_SOURCE_DIR}/examples_c/hosts/mpi_grid.c" sssp::mpi 3)
