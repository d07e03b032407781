/* The control API: what a test can do with an adamini database besides calling Adabas.
 *
 * Functions return 0 or an Adabas response code; adamini_last_error() then says why. All are safe
 * to call from any thread. Database ID 0 names the database that answers every ID which has no
 * entry of its own. */
#ifndef ADAMINI_H_
#define ADAMINI_H_

#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif
#pragma GCC visibility push(default)

/* Opens `location` as database `dbid`. `parameters`, which may be NULL, are applied after those
 * of ADAMINI_PARAMS. Gives 48 if that ID is attached already. */
int adamini_attach(unsigned dbid, const char* location, const char* parameters);

/* Backs out open transactions and closes the database. Waiting calls end with 148. Under STRICT it
 * then gives 9 if a transaction was open or a fault rule had not fired. */
int adamini_detach(unsigned dbid);

/* Makes a private database as it was when attached: data, users, holds, faults, clock, counters,
 * warnings. Snapshots stay. A database directory gives 22: attach it as scratch:DIR. */
int adamini_reset(unsigned dbid);

/* Why this thread's last call failed, in words; "" if it did not. Valid until its next call. */
const char* adamini_last_error(void);

/* Fixes the database's clock at a time in microseconds since 1970 UTC. */
int adamini_clock_set(unsigned dbid, int64_t microseconds);

/* Moves the clock forward, and fixes it there. Time limits that have run out take effect. */
int adamini_clock_advance(unsigned dbid, int64_t microseconds);

/* Snapshots of a private database. They hold its committed state, and cost what has changed since
 * it was attached. A name can be used again. Restoring ends every session, as a reset does, but
 * leaves faults, clock and counters alone. */
int adamini_snapshot(unsigned dbid, const char* name);
int adamini_restore(unsigned dbid, const char* name);

/* A function that gives `text` sets it to lines that each end with '\n', or to "" if there are
 * none. The text is valid until this thread next calls such a function. */

/* The records that differ from a snapshot or, for NULL, from the database as attached, by file and
 * ISN. Uncommitted changes count. A ciphered file takes its code from ADAMINI_CIPHER.
 *
 *   file 11 ISN 1 changed: AS(1) 963 -> 1000, AE "ADAM" -> "ADAMS"
 *   file 11 ISN 2 deleted: AA "50005600", AE "MORENO"
 *   file 11 ISN 9 added: AA "20260001" */
int adamini_diff(unsigned dbid, const char* snapshot, const char** text);

/* Defines an empty file. `definition` is in any notation of a fixture folder, for instance
 * "1,AA,8,A,DE%1,AB,4,P". `options` is the text of a .fdu file, or NULL. */
int adamini_define_file(unsigned dbid, unsigned file, const char* definition, const char* options);

/* Adds and commits records given as JSON, JSON Lines or CSV text, all or none, as a user of its
 * own would by N1 or N2. `last_isn`, which may be NULL, gets the ISN of the last one. */
int adamini_add_records(unsigned dbid, unsigned file, const char* records, uint32_t* last_isn);

/* Makes calls fail, by rules such as those of ADAMINI_FAULTS, separated by ';':
 *
 *   response=145,command=L4,file=11,isn=5,nth=2,times=3
 *
 * Only `response` is needed. The call is not carried out, and response 9 backs out for real. `isn`
 * matches the call that is given that record, or that comes to it in a read or search. */
int adamini_add_faults(unsigned dbid, const char* rules);

/* The rules that have not fired yet. */
int adamini_unfired_faults(unsigned dbid, const char** text);

/* The first hundred warnings since the database was attached or reset. Their wording, like that of
 * adamini_last_error(), is for people and may change. */
int adamini_warnings(unsigned dbid, const char** text);

/* The work done since the database was attached or reset, by one command or all (NULL), on one file
 * or all (0). `counter` is "calls", "records", "blocks", "waits" or "non_descriptor_searches". */
int adamini_count(unsigned dbid, const char* counter, const char* command, unsigned file,
                  uint64_t* count);

/* A value as a record buffer would hold it, without a length prefix. */
typedef struct adamini_value {
  char field[4];       /* the two letters of its name, then zeros */
  unsigned occurrence; /* from 1 in a PE group, otherwise 0 */
  const void* bytes;
  size_t size;
} adamini_value;

/* Only the library makes one, and later versions may add members at its end. */
typedef struct adamini_hyper_call {
  unsigned file;
  uint32_t isn;
  char descriptor[4];
  const adamini_value* parents; /* without SQL nulls and suppressed null values */
  size_t parent_count;
  /* Gives the descriptor one more value, in its format; the bytes are copied. */
  void (*add)(const struct adamini_hyper_call* call, unsigned occurrence, const void* bytes,
              size_t size);
} adamini_hyper_call;

/* Returns 0, or else the command fails with 86. It must give the same values for the same parents,
 * may run on several threads at once, and must call neither Adabas nor this API. */
typedef int (*adamini_hyper_exit)(const adamini_hyper_call* call, void* context);

/* Sets hyperexit `number`, 1 to 255, for all databases of the process; NULL removes it. Set it
 * before attaching a fixture that needs it. */
int adamini_set_hyper_exit(unsigned number, adamini_hyper_exit function, void* context);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif /* ADAMINI_H_ */
