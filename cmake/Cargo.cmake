# Has Cargo build the Rust code, and seals the result into one object file.
# Sets sssp_object and sssp_command, which the target sssp_sealed makes.

if(WIN32)
  message(FATAL_ERROR "This build needs a Unix linker; on Windows run cargo build --release")
endif()

# Rustup's Cargo comes before the system's, which is often too old.
set(cargo_home "$ENV{CARGO_HOME}")
if(NOT cargo_home)
  set(cargo_home "$ENV{HOME}/.cargo")
endif()
find_program(SSSP_CARGO cargo HINTS "${cargo_home}/bin" NO_CMAKE_FIND_ROOT_PATH)
if(NOT SSSP_CARGO)
  message(FATAL_ERROR "sssp is built with Rust; install it, or set SSSP_CARGO to the path of cargo")
endif()
if(CMAKE_CROSSCOMPILING AND NOT SSSP_CARGO_TARGET)
  message(FATAL_ERROR "A cross build needs SSSP_CARGO_TARGET, such as aarch64-unknown-linux-gnu")
endif()

set(products "${PROJECT_BINARY_DIR}/rust")
set(archive "${products}/libsssp.a")
set(sssp_command "${products}/sssp")
file(MAKE_DIRECTORY "${products}")

# Writes a script that links as the C compiler does. Flags given to Cargo would lose to RUSTFLAGS.
function(sssp_write_linker script)
  set(command "'${CMAKE_C_COMPILER}' ${CMAKE_C_COMPILER_ARG1} ${CMAKE_C_FLAGS}")
  if(CMAKE_SYSROOT_LINK)
    set(CMAKE_SYSROOT "${CMAKE_SYSROOT_LINK}")
  endif()
  set(settings CMAKE_SYSROOT CMAKE_C_COMPILER_TARGET CMAKE_C_COMPILER_EXTERNAL_TOOLCHAIN)
  set(options SYSROOT TARGET EXTERNAL_TOOLCHAIN)
  foreach(setting option IN ZIP_LISTS settings options)
    if(${setting} AND CMAKE_C_COMPILE_OPTIONS_${option})
      string(APPEND command " ${CMAKE_C_COMPILE_OPTIONS_${option}}'${${setting}}'")
    endif()
  endforeach()
  file(CONFIGURE OUTPUT "${script}" CONTENT "#!/bin/sh\nexec @command@ \"$@\"\n" @ONLY)
  file(CHMOD "${script}" PERMISSIONS OWNER_READ OWNER_WRITE OWNER_EXECUTE)
endfunction()

set(cargo_build "${SSSP_CARGO}" build --locked --profile ${SSSP_CARGO_PROFILE} --package sssp
                --target-dir "${SSSP_CARGO_TARGET_DIR}")
if(SSSP_CARGO_TARGET)
  sssp_write_linker("${products}/linker")
  list(APPEND cargo_build --target ${SSSP_CARGO_TARGET}
       --config "target.${SSSP_CARGO_TARGET}.linker='${products}/linker'")
endif()
if(SSSP_BUILD_COMMAND)
  list(APPEND cargo_build --package sssp-cli)
endif()

# Cargo knows what is stale, so it always runs.
add_custom_target(sssp_cargo
  COMMAND "${CMAKE_COMMAND}" "-DCARGO_BUILD=${cargo_build}" "-DFOLDER=${products}"
          -P "${CMAKE_CURRENT_LIST_DIR}/RunCargo.cmake"
  BYPRODUCTS "${archive}"
  WORKING_DIRECTORY "${PROJECT_SOURCE_DIR}"
  USES_TERMINAL VERBATIM)

set(sssp_object "${products}/sssp.o")
add_custom_command(OUTPUT "${sssp_object}"
  COMMAND "${CMAKE_COMMAND}" "-DARCHIVE=${archive}" "-DOBJECT=${sssp_object}"
          "-DSOURCE=${PROJECT_SOURCE_DIR}"
          "-DLINKER=${CMAKE_LINKER}" "-DOBJCOPY=${CMAKE_OBJCOPY}" "-DMACH_O=${APPLE}"
          -P "${CMAKE_CURRENT_LIST_DIR}/Seal.cmake"
  DEPENDS "${archive}" include/sssp.h mpi/private.h cmake/Seal.cmake
  VERBATIM)
add_custom_target(sssp_sealed DEPENDS "${sssp_object}")
add_dependencies(sssp_sealed sssp_cargo)
