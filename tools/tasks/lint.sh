# shellcheck shell=bash
# The linters. Each lint_NAME can be run alone, as `tools/run.sh lint NAME`.

# for_files PATTERN... -- COMMAND...: runs the command on the project's files that match.
for_files() {
  local patterns=() files=() file
  while [[ $1 != -- ]]; do
    patterns+=("$1")
    shift
  done
  while IFS= read -r -d '' file; do
    if [[ -f $file ]]; then files+=("$file"); fi
  done < <(git ls-files -z --cached --others --exclude-standard -- "${patterns[@]}")
  ((${#files[@]} > 0)) || die "git lists no files for ${patterns[*]}"
  "${@:2}" "${files[@]}"
}

lint_format() { for_files '*.h' '*.hpp' '*.c' '*.cc' -- clang-format --dry-run --Werror; }

lint_includes() { tools/tasks/check_includes.sh .; }

lint_shell() { for_files '*.sh' .ci/run -- shellcheck --external-sources; }

lint_python() {
  for_files '*.py' -- ruff check --quiet &&
    for_files '*.py' -- ruff format --quiet --diff &&
    for_files '*.py' ':!tests' ':!docs' -- mypy --strict --scripts-are-modules --no-error-summary
}

lint_tidy() { python3 tools/tasks/tidy.py build/lint "$CACHE_DIR/tidy"; }

run_lint() {
  local linter failed=()
  (($# > 0)) || set -- format includes shell python tidy
  need lint
  need_python_tools
  if [[ " $* " == *" tidy "* ]]; then
    need bench
    configure sanitize -B build/lint -DADAMINI_BUILD_BENCHMARKS=ON -DADAMINI_PRECOMPILED_DIR=
  fi
  for linter in "$@"; do
    declare -F "lint_$linter" >/dev/null || die "there is no linter '$linter'; see --help"
    say "Linting: $linter"
    "lint_$linter" || failed+=("$linter")
  done
  ((${#failed[@]} == 0)) || die "linters with findings: ${failed[*]}"
}
