#!/usr/bin/env bash
# The project's everyday commands. Each installs the packages it lacks.
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."
source tools/tasks/packages.sh
source tools/tasks/build.sh
source tools/tasks/demo.sh
source tools/tasks/lint.sh

usage() {
  cat <<'END'
Usage: tools/run.sh COMMAND [ARGUMENT...]

  demo    build, make a personnel database and run a C program on it
  test    build and run the tests; arguments go to ctest
  build   build build/release/bin/adamini and build/release/lib/libadalnkx.so
  bench   build and run the benchmarks; arguments go to them
  lint    check format, includes and code; arguments pick from: format includes shell python tidy
  soak    run the long tests, which take hours; arguments go to ctest

Example: tools/run.sh test -R conformance
END
}

run_build() { build release adamini adalnkx; }

run_test() {
  build release
  run_tests release "$@"
}

run_bench() {
  build_benchmarks
  bench/run.sh build/release "$@"
}

# The fuzzers exist in the sanitizer build only; everything else runs optimised.
run_soak() {
  build release
  build sanitize
  run_tests release -C soak -L soak --no-tests=ignore --verbose "$@"
  run_tests sanitize -C soak -L fuzz -L soak --no-tests=ignore "$@"
}

case "${1:-}" in
  demo | test | build | bench | lint | soak) "run_$1" "${@:2}" ;;
  -h | --help | help) usage ;;
  *)
    usage >&2
    exit 2
    ;;
esac
