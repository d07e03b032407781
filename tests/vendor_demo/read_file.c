/* Prints the ISN and the record buffer, in hex, of every record of a file.
 * Usage: read_file ACB|ACBX L1|L2 FILE FORMAT-BUFFER RECORD-LENGTH */
#include <stdio.h>
#include <stdlib.h>

#include "adabas.h"

enum { kDatabase = 1, kEndOfFile = 3, kNoSuchIsn = 113 };

static const char* command;
static unsigned file;
static char* format;
static unsigned char record[32767];
static unsigned record_length;

static int call_acb(unsigned* isn) {
  CB_PAR cb;
  memset(&cb, 0, sizeof cb);
  CB_SET_FD(&cb, kDatabase, file);
  memcpy(cb.cb_cmd_code, command, 2);
  memcpy(cb.cb_cmd_id, "READ", L_CID);
  cb.cb_isn = *isn;
  cb.cb_fmt_buf_lng = (unsigned short)strlen(format);
  cb.cb_rec_buf_lng = (unsigned short)record_length;
  adabas(&cb, format, record, NULL, NULL, NULL);
  *isn = cb.cb_isn;
  return cb.cb_return_code;
}

static ABD* describe(ABD* abd, char type, void* buffer, size_t size) {
  SETABD(abd);
  abd->abdid = (unsigned char)type;
  abd->abdloc = ABDQIND;
  abd->abdaddr = buffer;
  abd->abdsize = size;
  abd->abdsend = type == ABDQFB ? size : 0;
  return abd;
}

static int call_acbx(unsigned* isn) {
  ACBX cb;
  ABD abds[2];
  ABD* list[2];
  list[0] = describe(&abds[0], ABDQFB, format, strlen(format));
  list[1] = describe(&abds[1], ABDQRB, record, record_length);
  SETACBX(&cb);
  memcpy(cb.acbxcmd, command, 2);
  memcpy(cb.acbxcid, "READ", L_CID);
  cb.acbxdbid = kDatabase;
  cb.acbxfnr = file;
  cb.acbxisn = *isn;
  adabasx(&cb, 2, list);
  *isn = (unsigned)cb.acbxisn;
  return cb.acbxrsp;
}

int main(int argc, char** argv) {
  unsigned isn = 0;
  if (argc != 6) return 2;
  command = argv[2];
  file = (unsigned)atoi(argv[3]);
  format = argv[4];
  record_length = (unsigned)atoi(argv[5]);
  if (record_length > sizeof record) return 2;
  const int by_isn = strcmp(command, "L1") == 0;

  for (;;) {
    isn += by_isn ? 1 : 0;
    memset(record, 0xEE, record_length);
    const int response = strcmp(argv[1], "ACB") == 0 ? call_acb(&isn) : call_acbx(&isn);
    if (response == (by_isn ? kNoSuchIsn : kEndOfFile)) return 0;
    if (response != 0) {
      fprintf(stderr, "%s gave response %d\n", command, response);
      return 1;
    }
    printf("%u ", isn);
    for (unsigned i = 0; i < record_length; ++i) printf("%02x", record[i]);
    putchar('\n');
  }
}
