#!/usr/bin/env bash
# check_includes.sh ROOT: fails if an include points against the order of the layers.
set -euo pipefail
cd "$1"

# What each folder must not include.
declare -rA FORBIDDEN=(
  [fdt]='storage/|nucleus/|api/|tools/|lmdb\.h|adabas|adamini\.h|asio'
  [storage]='fdt/|nucleus/|api/|tools/|adabas|adamini\.h|asio'
  [nucleus]='api/|tools/|lmdb\.h|adabas|adamini\.h|asio|sys/socket\.h'
  [api]='tools/|lmdb\.h'
  [tools]='lmdb\.h'
)

status=0
for folder in "${!FORBIDDEN[@]}"; do
  pattern="^\s*#\s*include\s*[\"<](${FORBIDDEN[$folder]}|tests/|bench/|\.\./)"
  if grep -rnE --include='*.h' --include='*.hpp' --include='*.cc' "$pattern" "$folder"; then
    echo "error: $folder/ may not include the above; see docs/architecture.md" >&2
    status=1
  fi
done
exit $status
