# Built only on request: cmake --build build --target sssp_mpi_bench

if(NOT CMAKE_CXX_COMPILER_LOADED)
  return()
endif()
add_executable(sssp_mpi_bench main.cpp traffic.cpp)
target_compile_features(sssp_mpi_bench PRIVATE cxx_std_17)
target_link_libraries(sssp_mpi_bench PRIVATE sssp::mpi)

find_package(Boost CONFIG QUIET COMPONENTS graph_parallel mpi serialization)
set(parallel_boost Boost::graph_parallel Boost::mpi Boost::serialization)
sssp_can_use(SSSP_HAS_PARALLEL_BOOST CXX boost/graph/use_mpi.hpp ${parallel_boost})
if(SSSP_HAS_PARALLEL_BOOST)
  target_sources(sssp_mpi_bench PRIVATE boost.cpp)
  target_compile_definitions(sssp_mpi_bench PRIVATE WITH_BOOST BOOST_BIND_GLOBAL_PLACEHOLDERS)
  target_link_libraries(sssp_mpi_bench PRIVATE ${parallel_boost})
endif()
