# A prefix that may be moved, and the packages made of it.

set(package_folder "${CMAKE_INSTALL_LIBDIR}/cmake/sssp")

install(TARGETS sssp sssp_static EXPORT sssp)
install(FILES include/sssp.h include/sssp.hpp include/sssp.f90 TYPE INCLUDE)
install(DIRECTORY include/sssp TYPE INCLUDE)
install(FILES LICENSE DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}/doc/sssp")
if(SSSP_BUILD_COMMAND)
  install(PROGRAMS "${sssp_command}" TYPE BIN)
endif()
if(SSSP_BUILD_COMMAND AND NOT CMAKE_CROSSCOMPILING)
  set(manuals "${PROJECT_BINARY_DIR}/share")
  file(MAKE_DIRECTORY "${manuals}/bash-completion/completions")
  add_custom_target(sssp_manuals ALL
    COMMAND "${sssp_command}" man --folder "${manuals}/man/man1"
    COMMAND "${sssp_command}" completions bash > "${manuals}/bash-completion/completions/sssp"
    VERBATIM)
  add_dependencies(sssp_manuals sssp_cargo)
  install(DIRECTORY "${manuals}/man/" TYPE MAN)
  install(DIRECTORY "${manuals}/bash-completion" DESTINATION "${CMAKE_INSTALL_DATAROOTDIR}")
endif()

install(EXPORT sssp NAMESPACE sssp:: FILE ssspTargets.cmake DESTINATION "${package_folder}")
sssp_write_package("${PROJECT_BINARY_DIR}/to_install" "${CMAKE_INSTALL_PREFIX}" "${package_folder}"
                   "${CMAKE_INSTALL_INCLUDEDIR}")
install(DIRECTORY "${PROJECT_BINARY_DIR}/to_install/" DESTINATION "${package_folder}")

file(RELATIVE_PATH pc_to_prefix "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
file(RELATIVE_PATH pc_to_include "${CMAKE_INSTALL_FULL_LIBDIR}/pkgconfig"
     "${CMAKE_INSTALL_FULL_INCLUDEDIR}")
list(JOIN sssp_native_libraries " -l" native_flags)
configure_file(cmake/sssp.pc.in sssp.pc @ONLY)
install(FILES "${PROJECT_BINARY_DIR}/sssp.pc" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")

if(PROJECT_IS_TOP_LEVEL)
  set(CPACK_GENERATOR TGZ)
  find_program(SSSP_DPKG_SHLIBDEPS dpkg-shlibdeps)
  find_program(SSSP_FILE file)
  if(SSSP_DPKG_SHLIBDEPS AND SSSP_FILE AND NOT CMAKE_CROSSCOMPILING)
    list(APPEND CPACK_GENERATOR DEB)
  endif()
  set(CPACK_PACKAGE_VENDOR "The sssp project")
  set(CPACK_PACKAGE_CONTACT "The sssp project" CACHE STRING "Who maintains the packages")
  set(CPACK_PACKAGE_DESCRIPTION "Libraries for C, C++ and Fortran that search CSR arrays in place.")
  set(CPACK_RESOURCE_FILE_LICENSE "${PROJECT_SOURCE_DIR}/LICENSE")
  set(CPACK_DEBIAN_FILE_NAME DEB-DEFAULT)
  set(CPACK_DEBIAN_PACKAGE_SECTION libs)
  set(CPACK_DEBIAN_PACKAGE_SHLIBDEPS ON)
  set(CPACK_DEBIAN_PACKAGE_GENERATE_SHLIBS ON)
  include(CPack)
endif()
