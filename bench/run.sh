#!/usr/bin/env bash
# Runs the benchmarks, and after a whole run rewrites the figures in docs/performance.md.
#
#   bench/run.sh BUILD                          100,000 and 1,000,000 records
#   bench/run.sh BUILD --large                  10,000,000 records: the table on scale
#   bench/run.sh BUILD --benchmark_filter=l2    some of them; nothing is rewritten
set -euo pipefail
cd "$(dirname "${BASH_SOURCE[0]}")/.."

build=${1:?usage: bench/run.sh BUILD [--large] [Google Benchmark option...]}
shift
sizes=100000,1000000
results=$build/bench.json
options=('--benchmark_filter=-in_proportion')
if [[ ${1:-} == --large ]]; then
  shift
  sizes=1000000,10000000
  results=$build/bench-large.json
  options=('--benchmark_filter=^(import|l1|l2|l3|s1_key|s1_rare|reset|update|update_flushed|n1|n1_in_proportion|memory)/')
fi

# Not in /tmp, which may be in memory: a sync must reach a disk.
folder=$(mktemp -d "$build/bench-data.XXXXXX")
trap 'rm -rf "$folder"' EXIT

unset "${!ADAMINI_@}"
if (($# > 0)); then
  "$build/bin/adamini_bench" "$folder" "$sizes" "${options[@]}" "$@"
else
  "$build/bin/adamini_bench" "$folder" "$sizes" "${options[@]}" --benchmark_out="$results"
  python3 bench/report.py "$results" docs/performance.md
fi
