# shellcheck shell=bash
# Configures, builds and tests a preset of CMakePresets.json.

# With paths made relative, a clone in another folder finds this one's objects in the cache.
export CCACHE_BASEDIR=$PWD CCACHE_NOHASHDIR=1
export CCACHE_SLOPPINESS=include_file_ctime,include_file_mtime,pch_defines,time_macros
CMAKE_BUILD_PARALLEL_LEVEL=${CMAKE_BUILD_PARALLEL_LEVEL:-$(nproc)}
export CMAKE_BUILD_PARALLEL_LEVEL CTEST_PARALLEL_LEVEL=$CMAKE_BUILD_PARALLEL_LEVEL

# configure PRESET [CMAKE ARGUMENT...]. Warnings are errors in CI only: a newer compiler's new
# warning must not stop a user.
configure() {
  local precompiled=
  need build
  if [[ $1 != release && $1 != debug ]]; then
    need clang
    precompiled=$CACHE_DIR/precompiled/$1
  fi
  cmake --preset "$1" -DADAMINI_WERROR="${CI:-OFF}" -DADAMINI_PRECOMPILED_DIR="$precompiled" \
    --log-level=WARNING "${@:2}" >/dev/null
}

# build PRESET [TARGET...]
build() {
  say "Building $1"
  configure "$1"
  cmake --build --preset "$1" ${2:+--target "${@:2}"}
}

build_benchmarks() {
  need bench
  configure release -DADAMINI_BUILD_BENCHMARKS=ON
  build release adamini adalnkx bench/all
}

# run_tests PRESET [CTEST ARGUMENT...]
run_tests() {
  say "Testing $1"
  ctest --preset "$@"
}
