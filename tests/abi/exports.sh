#!/usr/bin/env bash
# exports.sh LIBRARY ADAMINI_H: the library exports the vendor's symbols and the functions of
# adamini.h, nothing else, and cannot be unloaded.
set -euo pipefail

expected() {
  printf '%s\n' adabas adabasx ADABAS lnk_get_adabas_id lnk_set_adabas_id lnk_set_uid_pw \
    AdaSetParameter AdaSetSaf AdaSetTimeout
  sed -nE 's/^[a-z].*[ *](adamini_[a-z_0-9]+)\(.*/\1/p' "$1"
}

diff <(expected "$2" | sort) <(nm -D --defined-only --format=just-symbols "$1" | sort)
[[ $(readelf -d "$1") == *NODELETE* ]]
cmp "$1" "$(dirname "$1")/libadalnk.so"
