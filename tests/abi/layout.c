/* The headers' layouts and macros, compiled as strict C89. */
#include <stddef.h>
#include <stdio.h>

#include "adabasx.h"

static int failures;

static void check(int holds, const char* condition) {
  if (!holds) printf("failed: %s\n", condition);
  failures += !holds;
}

#define CHECK(condition) check(condition, #condition)
#define MEMBER(type, member, offset, size) \
  check(offsetof(type, member) == (offset) && sizeof(((type*)0)->member) == (size), #member)

static void check_cb_par(void) {
  CHECK(sizeof(CB_PAR) == 80);
  MEMBER(CB_PAR, cb_call_type, 0, 1);
  MEMBER(CB_PAR, cb_reserved, 1, 1);
  MEMBER(CB_PAR, cb_cmd_code, 2, 2);
  MEMBER(CB_PAR, cb_cmd_id, 4, 4);
  MEMBER(CB_PAR, cb_file_nr, 8, 1);
  MEMBER(CB_PAR, cb_db_id, 9, 1);
  MEMBER(CB_PAR, alt_cb_file_nr, 8, 2);
  MEMBER(CB_PAR, cb_return_code, 10, 2);
  MEMBER(CB_PAR, alt_cb_db_id, 10, 2);
  MEMBER(CB_PAR, cb_isn, 12, 4);
  MEMBER(CB_PAR, cb_isn_ll, 16, 4);
  MEMBER(CB_PAR, cb_isn_quantity, 20, 4);
  MEMBER(CB_PAR, cb_fmt_buf_lng, 24, 2);
  MEMBER(CB_PAR, cb_rec_buf_lng, 26, 2);
  MEMBER(CB_PAR, cb_sea_buf_lng, 28, 2);
  MEMBER(CB_PAR, cb_val_buf_lng, 30, 2);
  MEMBER(CB_PAR, cb_isn_buf_lng, 32, 2);
  MEMBER(CB_PAR, cb_cop1, 34, 1);
  MEMBER(CB_PAR, cb_cop2, 35, 1);
  MEMBER(CB_PAR, cb_add1, 36, 8);
  MEMBER(CB_PAR, cb_add2, 44, 4);
  MEMBER(CB_PAR, cb_add3, 48, 8);
  MEMBER(CB_PAR, cb_add4, 56, 8);
  MEMBER(CB_PAR, cb_add5, 64, 8);
  MEMBER(CB_PAR, cb_cmd_time, 72, 4);
  MEMBER(CB_PAR, cb_user_area, 76, 4);
}

static void check_acbx(void) {
  CHECK(sizeof(ACBX) == 192);
  MEMBER(ACBX, acbxver, 2, 2);
  MEMBER(ACBX, acbxlen, 4, 2);
  MEMBER(ACBX, acbxcmd, 6, 2);
  MEMBER(ACBX, acbxrsp, 10, 2);
  MEMBER(ACBX, acbxcid, 12, 4);
  MEMBER(ACBX, acbxdbid, 16, 4);
  MEMBER(ACBX, acbxfnr, 20, 4);
  MEMBER(ACBX, acbxisn, 24, 8);
  MEMBER(ACBX, acbxisl, 32, 8);
  MEMBER(ACBX, acbxisq, 40, 8);
  MEMBER(ACBX, acbxcop1, 48, 1);
  MEMBER(ACBX, acbxcop8, 55, 1);
  MEMBER(ACBX, acbxadd1, 56, 8);
  MEMBER(ACBX, acbxadd2, 64, 4);
  MEMBER(ACBX, acbxadd3, 68, 8);
  MEMBER(ACBX, acbxadd4, 76, 8);
  MEMBER(ACBX, acbxadd5, 84, 8);
  MEMBER(ACBX, acbxadd6, 92, 8);
  MEMBER(ACBX, acbxerra, 104, 8);
  MEMBER(ACBX, acbxerrb, 112, 2);
  MEMBER(ACBX, acbxerrc, 114, 2);
  MEMBER(ACBX, acbxerrd, 116, 1);
  MEMBER(ACBX, acbxerrf, 118, 2);
  MEMBER(ACBX, acbxsubr, 120, 2);
  MEMBER(ACBX, acbxsubs, 122, 2);
  MEMBER(ACBX, acbxsubt, 124, 4);
  MEMBER(ACBX, acbxlcmp, 128, 8);
  MEMBER(ACBX, acbxldec, 136, 8);
  MEMBER(ACBX, acbxcmdt, 144, 8);
  MEMBER(ACBX, acbxuser, 152, 16);
  MEMBER(ACBX, acbxsesstime, 168, 8);
}

static void check_abd(void) {
  CHECK(sizeof(ABD) == 48);
  MEMBER(ABD, abdlen, 0, 2);
  MEMBER(ABD, abdver, 2, 2);
  MEMBER(ABD, abdid, 4, 1);
  MEMBER(ABD, abdloc, 6, 1);
  MEMBER(ABD, abdsize, 16, 8);
  MEMBER(ABD, abdsend, 24, 8);
  MEMBER(ABD, abdrecv, 32, 8);
  MEMBER(ABD, abdaddr, 40, 8);
}

static void check_adaid_t(void) {
  CHECK(sizeof(ADAID_T) == 32);
  MEMBER(ADAID_T, s_level, 0, 2);
  MEMBER(ADAID_T, s_size, 2, 2);
  MEMBER(ADAID_T, s_node, 4, 8);
  MEMBER(ADAID_T, s_user, 12, 8);
  MEMBER(ADAID_T, s_pid, 20, 4);
  MEMBER(ADAID_T, s_timestamp, 24, 8);
}

static void check_macros(void) {
  ACBX acbx;
  ABD abd;
  CB_PAR cb;
  memset(&acbx, 0xFF, sizeof acbx);
  SETACBX(&acbx);
  CHECK(memcmp(&acbx, "\0\0F2\xC0\0\0", 7) == 0 && acbx.acbxrsv4[15] == 0);
  memset(&abd, 0xFF, sizeof abd);
  SETABD(&abd);
  CHECK(memcmp(&abd, "\x30\0G2\0", 5) == 0 && abd.abdaddr == NULL);
  CB_SET_FD(&cb, 256, 11);
  CHECK(CB_PHYS_FILE_NR(&cb) && cb.alt_cb_db_id == 256 && cb.alt_cb_file_nr == 11);
  CB_SET_FD(&cb, 12, 256);
  CHECK(CB_PHYS_FILE_NR(&cb) && cb.alt_cb_db_id == 12 && cb.alt_cb_file_nr == 256);
  CB_SET_FD(&cb, 255, 11);
  CHECK(!CB_PHYS_FILE_NR(&cb) && cb.alt_cb_file_nr == 255 * 256 + 11);
}

int main(void) {
  check_cb_par();
  check_acbx();
  check_abd();
  check_adaid_t();
  check_macros();
  return failures != 0;
}
