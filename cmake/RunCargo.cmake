# Runs the command CARGO_BUILD, and copies the archive and any program that it makes to FOLDER.
#
# Only Cargo knows where those are, since its environment and its own files may name a target. A
# copy keeps its date unless it differs, and cleaning it leaves a shared target directory alone.

cmake_policy(VERSION 3.21)

unset(ENV{MAKEFLAGS})
execute_process(COMMAND ${CARGO_BUILD} --message-format json-render-diagnostics
                OUTPUT_VARIABLE messages COMMAND_ERROR_IS_FATAL ANY)
string(REGEX MATCHALL "\"[^\"]*/libsssp\\.a\"|\"executable\":\"[^\"]*\"" products "${messages}")
list(TRANSFORM products REPLACE ".*\"([^\"]*)\"$" "\\1")
foreach(product IN LISTS products)
  cmake_path(GET product FILENAME name)
  file(COPY_FILE "${product}" "${FOLDER}/${name}" ONLY_IF_DIFFERENT)
endforeach()
