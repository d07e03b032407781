# shellcheck shell=bash
# The stages that install adamini as its users do, outside the checkout, and run the examples.

# A fixed name, since ccache tells compilations apart by their paths.
readonly OUTSIDE=$CACHE_DIR/install
readonly INSTALLED_TARGETS=(adamini adalnkx sagsmp2 sagxts3 adazbuf)

fresh_outside() {
  need build package examples gdb
  need_python_tools
  rm -rf "$OUTSIDE"
  mkdir -p "$OUTSIDE"
}

# run_examples PREFIX [CMAKE ARGUMENT...]: builds the installed copy of the examples, and runs them.
run_examples() {
  local prefix=$1 build=$OUTSIDE/examples
  cmake -S "$prefix/share/doc/adamini/docs/examples" -B "$build" -G Ninja --log-level=WARNING \
    -DCMAKE_CXX_COMPILER_LAUNCHER=ccache -DEXAMPLES_REQUIRE_ALL=ON "${@:2}"
  cmake --build "$build"
  ctest --test-dir "$build" --output-on-failure --no-tests=error --timeout 120
  tests/install/check_prefix.sh "$prefix"
}

stage_package() {
  fresh_outside
  build release "${INSTALLED_TARGETS[@]}"
  say "Installing the Debian package"
  cpack --config build/release/CPackConfig.cmake -B "$OUTSIDE"
  (
    trap 'as_root dpkg --purge adamini' EXIT
    as_root dpkg --install "$OUTSIDE"/adamini_*.deb
    [[ $(/usr/bin/adamini --version) == "adamini $(pkg-config --modversion adamini)" ]]
    run_examples /opt/adamini
  )
}

# Both take the last commit, not the working tree.
stage_git() {
  local url=file://$PWD commit
  commit=$(git rev-parse HEAD)
  fresh_outside

  say "Installing from $url"
  git clone --quiet -c advice.detachedHead=false "$url" "$OUTSIDE/clone"
  (
    cd "$OUTSIDE/clone" || exit
    export CCACHE_BASEDIR=$PWD
    configure release -DADAMINI_BUILD_TESTS=OFF
    cmake --build --preset release
    cmake --install build/release --prefix "$OUTSIDE/first-prefix" >/dev/null
  )
  rm -rf "$OUTSIDE/clone"
  mv "$OUTSIDE/first-prefix" "$OUTSIDE/prefix"
  run_examples "$OUTSIDE/prefix" -DCMAKE_PREFIX_PATH="$OUTSIDE/prefix"

  say "Fetching from $url into another project's debug build"
  cmake -S .ci/fetching -B "$OUTSIDE/fetching" -G Ninja --log-level=WARNING \
    -DCMAKE_BUILD_TYPE=Debug -DCMAKE_CXX_COMPILER_LAUNCHER=ccache \
    -DCMAKE_DISABLE_FIND_PACKAGE_Catch2=ON -DCMAKE_DISABLE_FIND_PACKAGE_benchmark=ON \
    -DURL="$url" -DCOMMIT="$commit" --no-warn-unused-cli
  cmake --build "$OUTSIDE/fetching" --target raise
  ctest --test-dir "$OUTSIDE/fetching" --output-on-failure --no-tests=error

  say "Driving gdb through that build"
  pytest -q -p no:cacheprovider tests/gdb --library-dir "$OUTSIDE/fetching/_deps/adamini-build/lib" \
    --gdb-script "$OUTSIDE/prefix/share/adamini/gdb/adamini.py"
}
