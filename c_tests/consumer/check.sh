#!/bin/bash
# Gets sssp as a user would, by one route, and builds and runs programs outside the checkout.
# Usage: check.sh ROUTE BUILD_FOLDER [LANGUAGE;...]
set -euo pipefail
trap 'echo "check.sh:$LINENO: failed: $BASH_COMMAND" >&2' ERR
set -o errtrace

route=$1 build=$2 languages=${3:-}
checkout=$(cd "$(dirname "$0")/../.." && pwd)
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
cd "$scratch"
cp -R "$checkout/c_tests/consumer" "$checkout"/examples_c/hosts/{vectors.cpp,one_based.f90} .
mv vectors.cpp one_based.f90 consumer
strict=(-pedantic -Wall -Wextra -Werror)

# Routes that compile the Rust code again share one folder, and spend no time optimising.
export CARGO_PROFILE_DEV_OPT_LEVEL=0 CARGO_PROFILE_DEV_DEBUG=0 CARGO_INCREMENTAL=0
rust_folder=$build/consumer-cargo
as_subproject=(-DSSSP_CARGO_PROFILE=dev "-DSSSP_CARGO_TARGET_DIR=$rust_folder" "-DSOURCE=$checkout")

need() {
  "$@" >/dev/null 2>&1 || { echo "skipped: this route needs: $*"; exit 77; }
}

install_and_move() {
  cmake --install "$build" --prefix "$scratch/first" >/dev/null
  mv first prefix
  libraries=$(dirname "$(find "$scratch/prefix" -name libsssp.a)")
}

build_and_test() {
  cmake -S "$1" -B "$2" --no-warn-unused-cli -DCMAKE_BUILD_TYPE=Debug "${@:3}"
  cmake --build "$2" --config Debug
  ctest --test-dir "$2" --build-config Debug --output-on-failure --no-tests=error
}

build_consumer() {
  build_and_test consumer out "-DROUTE=$route" "-DOTHER_LANGUAGES=$languages" "$@"
}

# A third project uses the consumer's library from its build folder, with sssp in $1; then from its
# prefix alone, with sssp there too or in the prefix $2.
check_exports() {
  [[ $languages == *Fortran* ]] || return 0
  build_and_test consumer/third third_of_build "-Droads_DIR=$scratch/out/library" "-Dsssp_DIR=$1"
  cmake --install out --config Debug --prefix "$scratch/host" >/dev/null
  rm -rf out
  build_and_test consumer/third third_of_prefix "-DCMAKE_PREFIX_PATH=$scratch/host;${2:-}"
}

check_components() {
  cmake -S consumer/components -B "$(mktemp -d -p .)" "$@"
}

check_command() {
  printf '0 1 4\n1 2 3\n' >graph.wel
  [[ $("$1" run graph.wel --source 0) == $'0\t0\n1\t4\n2\t7' ]]
}

# libsssp_mpi calls the sssp_private_ functions, which are no part of the ABI.
check_symbols() {
  grep -oE 'sssp_[a-z0-9_]+\(' "$checkout/c_tests/abi/sssp.h" | tr -d '(' | sort >declared
  nm --defined-only "$@" | awk 'NF == 3 && $3 !~ /^sssp_private_/ { print $3 }' | sort | diff declared -
}

case $route in
find_package)
  install_and_move
  build_consumer "-DCMAKE_PREFIX_PATH=$scratch/prefix"
  check_components "-Dsssp_DIR=$libraries/cmake/sssp" "-D$(grep ^SSSP_MPI: "$build/CMakeCache.txt")"
  check_exports "$libraries/cmake/sssp" "$scratch/prefix"
  if grep -q '^SSSP_BUILD_COMMAND:BOOL=ON' "$build/CMakeCache.txt"; then
    check_command prefix/bin/sssp
    [[ -s prefix/share/man/man1/sssp.1 && -s prefix/share/bash-completion/completions/sssp ]]
  fi
  ;;
pkg_config)
  need pkg-config --version
  install_and_move
  export PKG_CONFIG_PATH=$libraries/pkgconfig
  read -ra flags <<<"$(pkg-config --cflags --libs sssp)"
  cc -std=c99 "${strict[@]}" consumer/main.c "${flags[@]}" "-Wl,-rpath,$libraries" -o with_shared
  [[ $(./with_shared) == "sssp $(pkg-config --modversion sssp): 0 wrong" ]]
  [[ $languages != *CXX* ]] || c++ -std=c++11 "${strict[@]}" -fsyntax-only -x c++ prefix/include/sssp.h

  rm "$libraries"/libsssp.so*
  read -ra flags <<<"$(pkg-config --cflags --libs --static sssp)"
  rustc --edition 2024 --crate-type staticlib consumer/neighbour.rs
  cc -DWITH_NEIGHBOUR consumer/main.c "${flags[@]}" libneighbour.a -o ours_first
  cc -DWITH_NEIGHBOUR consumer/main.c libneighbour.a "${flags[@]}" -o theirs_first
  ./ours_first
  ./theirs_first
  ;;
symbols)
  install_and_move
  need readelf -h "$libraries/libsssp.so"
  check_symbols --dynamic "$libraries/libsssp.so.1"
  check_symbols --extern-only "$libraries/libsssp.a"
  [[ $(readelf -d "$libraries/libsssp.so") == *'soname: [libsssp.so.1]'* ]]

  # SSSP_ERR_INTERNAL needs unwinding to survive sealing. No call can make the library panic, so
  # one that does is sealed in the same way.
  sed 's/fn neighbour_/fn sssp_/' consumer/neighbour.rs >panics.rs
  rustc --edition 2024 --crate-type staticlib panics.rs
  mkdir include mpi
  echo 'int sssp_catches_a_panic(void);' | tee include/sssp.h >mpi/private.h
  cmake -DARCHIVE=libpanics.a -DOBJECT=panics.o -DSOURCE=. -DLINKER=ld -DOBJCOPY=objcopy \
    -P "$checkout/cmake/Seal.cmake"
  echo 'int main(void) { return !sssp_catches_a_panic(); }' >panics.c
  cc -include include/sssp.h panics.c panics.o -lpthread -ldl -o panics
  ./panics
  ;;
packages)
  need dpkg-shlibdeps --version
  need file --version
  cpack --config "$build/CPackConfig.cmake" -B packages
  mkdir tar
  tar -xzf packages/*.tar.gz -C tar --strip-components=1
  dpkg-deb --extract packages/*.deb deb
  [[ $(dpkg-deb --field packages/*.deb Depends) == *libc6* ]]
  for prefix in tar deb/usr; do
    rm -rf out
    route=find_package languages='' build_consumer "-DCMAKE_PREFIX_PATH=$scratch/$prefix"
  done
  ;;
partial_packages)
  # Boost lacks its components and a target that it links, and igraph its library.
  mkdir -p partial/lib/pkgconfig
  cat >partial/BoostConfig.cmake <<'END'
add_library(Boost::headers INTERFACE IMPORTED)
target_link_libraries(Boost::headers INTERFACE Boost::absent)
END
  printf 'Name: igraph\nDescription:\nVersion: 0.10.0\nLibs: -labsent\n' >partial/lib/pkgconfig/igraph.pc
  cmake -S "$checkout" -B out "-DCMAKE_PREFIX_PATH=$scratch/partial" "-DBoost_DIR=$scratch/partial" \
    "-D$(grep ^SSSP_MPI: "$build/CMakeCache.txt")" >log
  [[ $(grep -cE 'Skipped the tests that need .*(Boost|igraph)' log) == 2 ]]
  ;;
cross_settings)
  # The build machine's compilers stay out, and Cargo gets its target and the sysroot.
  env -u CXX -u FC CARGO_BUILD_TARGET=some-target cmake -S "$checkout" -B out \
    -DCMAKE_SYSTEM_NAME=Linux -DCMAKE_SYSROOT=/usr/.. >log
  grep -q 'Skipped the tests that need a Fortran compiler' log
  grep -q '^SSSP_CARGO_TARGET:STRING=some-target$' out/CMakeCache.txt
  [[ $(out/rust/linker -print-sysroot) == /usr/.. ]]
  ;;
add_subdirectory)
  if command -v ninja >/dev/null; then export CMAKE_GENERATOR='Ninja Multi-Config'; fi
  rm -f "$rust_folder/debug/sssp"
  build_consumer "${as_subproject[@]}"
  [[ ! -e $rust_folder/debug/sssp ]]
  check_components "-Dsssp_DIR=$scratch/out/sssp"
  check_exports "$scratch/out/sssp"
  ;;
fetch_content)
  need git -C "$checkout" ls-files --error-unmatch CMakeLists.txt
  build_consumer "${as_subproject[@]}" "-DCOMMIT=$(git -C "$checkout" rev-parse HEAD)"
  check_exports "$scratch/out/_deps/sssp-build"
  ;;
cargo_install)
  need git -C "$checkout" ls-files --error-unmatch CMakeLists.txt
  cargo install --git "file://$checkout" --rev "$(git -C "$checkout" rev-parse HEAD)" sssp-cli \
    --locked --debug --root prefix --target-dir "$rust_folder"
  check_command prefix/bin/sssp
  ;;
*)
  echo "no such route: $route" >&2
  exit 2
  ;;
esac
