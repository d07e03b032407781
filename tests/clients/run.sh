#!/bin/bash
# Runs the vendor's Python client against a build: tests/clients/run.sh [BUILD_DIR]
# The client is installed once into a virtual environment in the user's cache folder.
set -euo pipefail

here=$(cd "$(dirname "$0")" && pwd)
build=$(cd "${1:-$here/../../build/release}" && pwd)
key=$({ python3 -VV; cat "$here/requirements.txt"; } | sha256sum | cut -c1-16)
venv=${XDG_CACHE_HOME:-$HOME/.cache}/adamini/clients-$key

if [[ ! -e $venv/complete ]]; then
  python3 -m venv --clear "$venv"
  "$venv/bin/python" -m pip install --quiet --disable-pip-version-check -r "$here/requirements.txt"
  touch "$venv/complete"
fi

export LD_LIBRARY_PATH=$build/lib${LD_LIBRARY_PATH:+:$LD_LIBRARY_PATH}
export PATH=$build/bin:$PATH
exec timeout 300 "$venv/bin/python" -B "$here/adapya_test.py" "${@:2}"
