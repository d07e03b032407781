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

/* Backs out open transactions and closes the database. Waiting calls end with 148. */
int adamini_detach(unsigned dbid);

/* Makes a private database as it was when attached: data, users, holds, faults, clock, counters.
 * Snapshots stay. A database directory gives 22: attach it as scratch:DIR. */
int adamini_reset(unsigned dbid);

/* Why this thread's last call failed, in words; "" if it did not. Valid until its next call. */
const char* adamini_last_error(void);

/* Fixes the database's clock at a time in microseconds since 1970 UTC. */
int adamini_clock_set(unsigned dbid, int64_t microseconds);

/* Moves the clock forward, and fixes it there. Time limits that have run out take effect. */
int adamini_clock_advance(unsigned dbid, int64_t microseconds);

#pragma GCC visibility pop
#ifdef __cplusplus
}
#endif

#endif /* ADAMINI_H_ */
