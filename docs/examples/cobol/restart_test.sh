#!/usr/bin/env bash
# restart_test.sh ADAMINI JOB FIXTURE: the job dies after its third update, with two committed.
# Its next run must begin with the third employee, whose first raise was backed out.
set -euo pipefail
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT

"$1" create "$work/db" --from "$3"
export ADAMINI_DB=$work/db
"$2" 3 || (($? == 3))
"$2" >"$work/second-run"
diff - "$work/second-run" <<'END'
restarting after ISN 2
10000003 earns 48500
10000004 earns 39000
10000005 earns 61000
END
