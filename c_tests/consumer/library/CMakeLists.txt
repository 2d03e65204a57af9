# A host's library that shows sssp to its own users, exported from its build folder and its prefix.

add_library(roads STATIC roads.f90)
target_link_libraries(roads PUBLIC sssp::fortran sssp::sssp)
set(modules "${CMAKE_CURRENT_BINARY_DIR}/modules")
set_target_properties(roads PROPERTIES Fortran_MODULE_DIRECTORY "${modules}")
target_include_directories(roads INTERFACE "$<BUILD_INTERFACE:${modules}>"
                                           $<INSTALL_INTERFACE:include/roads>)

export(TARGETS roads NAMESPACE roads:: FILE roadsTargets.cmake)
configure_file(roadsConfig.cmake . COPYONLY)

install(TARGETS roads EXPORT roads)
install(DIRECTORY "${modules}/" DESTINATION include/roads)
install(EXPORT roads NAMESPACE roads:: FILE roadsTargets.cmake DESTINATION lib/cmake/roads)
install(FILES roadsConfig.cmake DESTINATION lib/cmake/roads)
