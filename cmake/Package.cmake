# What find_package(sssp) reads. The build folder is such a package too, so that a host which builds
# sssp as a part of itself can export() its own targets.

include(CMakePackageConfigHelpers)

# Writes the package's files, but for its targets, to `folder`. They are for use in `destination`,
# and the headers are in `include_folder`; either may be relative to `prefix`.
function(sssp_write_package folder prefix destination include_folder)
  configure_package_config_file(cmake/ssspConfig.cmake.in "${folder}/ssspConfig.cmake"
    INSTALL_PREFIX "${prefix}" INSTALL_DESTINATION "${destination}" PATH_VARS include_folder
    NO_SET_AND_CHECK_MACRO NO_CHECK_REQUIRED_COMPONENTS_MACRO)
  write_basic_package_version_file("${folder}/ssspConfigVersion.cmake" COMPATIBILITY SameMajorVersion)
  configure_file(cmake/ssspFortran.cmake "${folder}/ssspFortran.cmake" COPYONLY)
endfunction()

set(libraries sssp sssp_static)
if(SSSP_MPI)
  list(APPEND libraries sssp_mpi)
endif()
export(TARGETS ${libraries} NAMESPACE sssp:: FILE "${PROJECT_BINARY_DIR}/ssspTargets.cmake")
sssp_write_package("${PROJECT_BINARY_DIR}" "${PROJECT_BINARY_DIR}" "${PROJECT_BINARY_DIR}"
                   "${PROJECT_SOURCE_DIR}/include")
