#!/usr/bin/env bash
# check_prefix.sh PREFIX: an installed adamini serves as ACLDIR and through pkg-config, its
# copybooks have the C layouts, and a program that crashes on it restarts from its ET data.
set -euo pipefail
prefix=$1
here=$(cd "$(dirname "${BASH_SOURCE[0]}")" && pwd)
examples=$prefix/share/doc/adamini/docs/examples
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
cd "$work"

# The flags of the vendor's Go client.
gcc "$examples/c/raise.c" -o by-acldir -I"$prefix/inc" -L"$prefix/lib" \
  -Wl,--no-as-needed -ladalnkx -lsagsmp2 -lsagxts3 -ladazbuf
gcc "$examples/c/raise.c" -o by-old-name -I"$prefix/inc" -L"$prefix/lib" -ladalnk
read -ra flags < <(PKG_CONFIG_PATH=$prefix/lib/pkgconfig pkg-config --cflags --libs adamini)
gcc "$examples/c/raise.c" -o by-pkg-config "${flags[@]}"

mkdir fixture
cp "$examples"/fixture/*.fdt fixture
awk -v count=30 -f "$here/../../tools/demo/personnel.awk" >fixture/11-personnel.jsonl
"$prefix/bin/adamini" create db --from fixture
export ADAMINI_DB=db
{
  LD_LIBRARY_PATH=$prefix/lib ./by-acldir 15 || (($? == 3))
  LD_LIBRARY_PATH=$prefix/lib ./by-old-name 12 || (($? == 3))
  ./by-pkg-config
} >runs
# 30 salaries from 30100 to 33000; ten raises of 1000 are committed by each run.
diff - runs <<'END'
before: 30 employees earn 946500
dying at ISN 15 with 5 updates not committed
restarting after ISN 10
before: 30 employees earn 956500
dying at ISN 22 with 2 updates not committed
restarting after ISN 20
before: 30 employees earn 966500
after: 30 employees earn 976500
END

cobc -x -fstatic-call -o copybooks "$here/copybooks.cob" -I "$prefix/inc" -L "$prefix/lib" -ladalnkx
LD_LIBRARY_PATH=$prefix/lib ADAMINI_DB=$examples/fixture ./copybooks >calls
diff - calls <<'END'
080 192 048
00000 TANAKA 006
00041 ZZ F
END
echo "The prefix $prefix works."
