# shellcheck shell=bash
# Installs what is missing from the distribution, and Python tools from PyPI.

# Outside the checkout, so that every clone shares it.
readonly CACHE_DIR=${XDG_CACHE_HOME:-$HOME/.cache}/adamini

# "a|b" is one package that releases name differently.
declare -rA PACKAGES=(
  [build]="g++ cmake ninja-build ccache pkgconf|pkg-config tzdata libabsl-dev liblmdb-dev
           libspdlog-dev libxxhash-dev libssl-dev libicu-dev nlohmann-json3-dev libsimdjson-dev
           libcli11-dev libedit-dev libasio-dev libcatch2-dev|catch2 librapidcheck-dev"
  [bench]="libbenchmark-dev libsqlite3-dev python3 gnuplot-nox|gnuplot-x11|gnuplot-qt"
  [clang]="clang libclang-rt-dev|libclang-rt-14-dev llvm mold"
  [lint]="git clang-format clang-tidy shellcheck"
  [python]="python3 python3-venv"
  [examples]="gnucobol|gnucobol3|gnucobol4"
  [package]="git dpkg-dev file"
  [gdb]="gdb"
  [go]="golang-go"
  [node]="nodejs npm"
)

say() { printf '\n== %s\n' "$*"; }

die() {
  printf 'error: %s\n' "$*" >&2
  exit 1
}

as_root() {
  if ((EUID == 0)); then
    "$@"
  elif command -v sudo >/dev/null; then
    sudo "$@"
  else
    die "this needs root, and there is no sudo: $*"
  fi
}

apt_get() { as_root env DEBIAN_FRONTEND=noninteractive apt-get -qq -o DPkg::Lock::Timeout=300 "$@"; }

is_installed() {
  local name
  for name in ${1//|/ }; do
    [[ $(dpkg-query -W -f '${db:Status-Status}\n' "$name" 2>/dev/null) == installed* ]] && return 0
  done
  return 1
}

# Prints the first of a package's names that this release offers.
offered_name() {
  local name
  for name in ${1//|/ }; do
    if [[ $(LC_ALL=C apt-cache policy "$name") =~ Candidate:\ [0-9] ]]; then
      echo "$name"
      return
    fi
  done
  die "this system offers no package $1; adamini needs Debian 12, Ubuntu 24.04 or later"
}

# need GROUP...: installs the missing packages of these groups.
need() {
  local group package missing=() names=()
  for group in "$@"; do
    # These are often installed without the package manager.
    if [[ $group == go || $group == node ]] && command -v "$group" >/dev/null; then continue; fi
    if ! command -v apt-get >/dev/null; then
      echo "No apt-get here; going on as if these were installed: ${PACKAGES[$group]}" >&2
      continue
    fi
    for package in ${PACKAGES[$group]}; do
      is_installed "$package" || missing+=("$package")
    done
  done
  ((${#missing[@]} > 0)) || return 0
  say "Installing missing packages: ${missing[*]}"
  apt_get update || echo "Some package lists are out of date; trying with those at hand." >&2
  for package in "${missing[@]}"; do names+=("$(offered_name "$package")"); done
  apt_get install -y --no-install-recommends "${names[@]}"
}

# Puts the tools of requirements.txt on the PATH.
need_python_tools() {
  local venv=$CACHE_DIR/venv wanted=tools/tasks/requirements.txt
  need python
  if ! cmp -s "$wanted" "$venv/requirements.txt" || ! "$venv/bin/python" -c '' 2>/dev/null; then
    say "Installing Python tools into $venv"
    python3 -m venv --clear "$venv"
    "$venv/bin/pip" install --quiet --disable-pip-version-check -r "$wanted"
    cp "$wanted" "$venv/requirements.txt"
  fi
  PATH=$venv/bin:$PATH
}
