/* Ann holds and reads; then Bob meets a 145 and a 41. docs/debugging.md steps through it. */
#include <adabas.h>
#include <stdio.h>

static void become(const char* name, unsigned process) {
  ADAID_T id = {ADA_SLEVEL_3, sizeof id, "", "        ", process, 0};
  memcpy(id.s_user, name, strlen(name));
  lnk_set_adabas_id((unsigned char*)&id);
}

static void call(const char* command, const char* id, unsigned isn, const char* format) {
  char record[64];
  CB_PAR cb = {0};
  CB_SET_FD(&cb, 1, 11);
  memcpy(cb.cb_cmd_code, command, 2);
  memcpy(cb.cb_cmd_id, id, L_CID);
  cb.cb_isn = isn;
  cb.cb_cop1 = ADA_RETURN_OPT;
  cb.cb_fmt_buf_lng = (unsigned short)strlen(format);
  cb.cb_rec_buf_lng = sizeof record;
  adabas(&cb, format, record, NULL, NULL, NULL);
  printf("%s gave %d\n", command, cb.cb_return_code);
}

static void inspect(ACBX* acbx, ABD* abd, CB_PAR* cb) { (void)acbx, (void)abd, (void)cb; }

static void call_extended(void) {
  struct {
    ABD abd;
    char bytes[8];
  } format = {.bytes = "AE,6."}, record;
  ABD* list[] = {&format.abd, &record.abd};
  ACBX acbx;
  CB_PAR secret = {.cb_cmd_code = "L1", .cb_add3 = "SESAME", .cb_add4 = "12345678"};
  SETACBX(&acbx);
  memcpy(acbx.acbxcmd, "L1", 2);
  acbx.acbxdbid = 1;
  acbx.acbxfnr = 11;
  acbx.acbxisn = 1;
  for (int i = 0; i < 2; ++i) {
    SETABD(list[i]);
    list[i]->abdid = "FR"[i];
    list[i]->abdsize = sizeof format.bytes;
  }
  format.abd.abdsend = 5;
  adabasx(&acbx, 2, list);
  inspect(&acbx, list[1], &secret);
}

int main(void) {
  become("ann", 1);
  call("L4", "    ", 3, "AE,AS.");
  call("L2", "SCAN", 0, "AA.");
  become("bob", 2);
  call("L4", "    ", 3, "AE,AS.");
  call("L1", "    ", 2, "AE,AX.");
  call_extended();
  return 0;
}
