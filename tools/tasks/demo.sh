# shellcheck shell=bash
# The demo: a C batch job crashes on a generated database, and its second run finishes the work.

show() {
  printf '\n$ %s\n' "$*"
  "$@"
}

run_demo() {
  local demo=build/demo adamini=build/release/bin/adamini status=0
  build release adamini adalnkx
  rm -rf $demo
  mkdir -p $demo/fixture

  say "A database of 200 invented employees"
  cp docs/examples/fixture/11-personnel.fdt $demo/fixture
  awk -v count=200 -f tools/demo/personnel.awk >$demo/fixture/11-personnel.jsonl
  show $adamini create $demo/db --from $demo/fixture

  say "A plain Adabas program that gives each a raise of 1000"
  show gcc docs/examples/c/raise.c -o $demo/raise -Iapi/include -Lbuild/release/lib -ladalnkx \
    -Xlinker "-rpath=\$ORIGIN/../release/lib"

  say "It dies in the middle of a transaction"
  show env ADAMINI_DB=$demo/db $demo/raise 125 || status=$?
  ((status == 3)) || die "the program ended with status $status before its planned crash"

  say "The next run finds the committed work, and goes on from its ET data"
  show env ADAMINI_DB=$demo/db $demo/raise
  show $adamini verify $demo/db

  say "Look around with: $adamini shell $demo/db"
}
