/* A restartable batch job that knows only adabas.h: it gives everyone in file 11 a raise of 1000.
 * With each commit it stores the last ISN as ET data, so that after a crash nobody is left out and
 * nobody gets the raise twice.
 *
 *   raise      runs to the end
 *   raise N    dies after N updates, as if the power had failed */
#include <adabas.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { kDatabase = 1, kPersonnel = 11, kRaise = 1000, kUpdatesPerCommit = 10 };

static CB_PAR command(const char* code, unsigned isn, char option2) {
  CB_PAR cb;
  memset(&cb, 0, sizeof cb);
  CB_SET_FD(&cb, kDatabase, kPersonnel);
  memcpy(cb.cb_cmd_code, code, 2);
  cb.cb_isn = isn;
  cb.cb_cop2 = (unsigned char)option2;
  return cb;
}

/* Returns 0 at the end of the file, and ends the program on an error. */
static int call(CB_PAR* cb, const char* format, void* record, size_t record_size) {
  cb->cb_fmt_buf_lng = (unsigned short)strlen(format);
  cb->cb_rec_buf_lng = (unsigned short)record_size;
  adabas(cb, format, record, NULL, NULL, NULL);
  if (cb->cb_return_code == ADA_NORMAL) return 1;
  if (cb->cb_return_code == ADA_EOF) return 0;
  fprintf(stderr, "%.2s gave response %d\n", (char*)cb->cb_cmd_code, cb->cb_return_code);
  exit(EXIT_FAILURE);
}

/* Opens the session and returns the last ISN that an unfinished run committed, or 0. */
static unsigned open_session(void) {
  char files[] = "UPD=11.";
  char done[11] = "";
  CB_PAR cb = command("OP", 0, ' ');
  memcpy(cb.cb_add1, "RAISE   ", CB_L_AD1);
  call(&cb, "", files, strlen(files));
  cb = command("RE", 0, ' ');
  call(&cb, "", done, sizeof done - 1);
  return (unsigned)strtoul(done, NULL, 10);
}

static void commit(const char* code, unsigned last_isn) {
  char done[11];
  CB_PAR cb = command(code, 0, 'E');
  call(&cb, "", done, (size_t)sprintf(done, "%010u", last_isn));
}

static void print_payroll(const char* when) {
  CB_PAR cb = command("L2", 0, ' ');
  long total = 0;
  int salary, employees = 0;
  memcpy(cb.cb_cmd_id, "PAYR", L_CID);
  for (; call(&cb, "AS,4,F.", &salary, sizeof salary); ++employees) total += salary;
  printf("%s: %d employees earn %ld\n", when, employees, total);
}

int main(int argc, char** argv) {
  const int crash_after = argc > 1 ? atoi(argv[1]) : 0;
  unsigned isn = open_session();
  int salary, updates = 0;

  if (isn > 0) printf("restarting after ISN %u\n", isn);
  print_payroll("before");
  for (;;) {
    CB_PAR cb = command("L4", isn + 1, ADA_ISN_SEQ);
    if (!call(&cb, "AS,4,F.", &salary, sizeof salary)) break;
    isn = cb.cb_isn;
    salary += kRaise;
    cb = command("A1", isn, ' ');
    call(&cb, "AS,4,F.", &salary, sizeof salary);
    if (++updates % kUpdatesPerCommit == 0) commit("ET", isn);
    if (updates == crash_after) {
      printf("dying at ISN %u with %d updates not committed\n", isn, updates % kUpdatesPerCommit);
      fflush(stdout);
      _Exit(3);
    }
  }
  print_payroll("after");
  commit("CL", 0);
  return EXIT_SUCCESS;
}
