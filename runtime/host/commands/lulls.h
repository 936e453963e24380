/* In virtual time, jumps over the cycles of a machine that only waits, or only repeats itself. */
#ifndef PL7_HOST_LULLS_H
#define PL7_HOST_LULLS_H

#include "host/commands/session.h"

#include <pl7/system.h>

/* Runs the cycles that are due before `end`, unless the session is cut short. Returns how many
 * scans were jumped over. */
uint64_t pl7_run_cycles(const pl7_session *session, pl7_time end);

/* Lets at least one period of MAST pass, and more, up to `most`, while the period stays the same
 * and no look is due. Returns how many. */
int64_t pl7_run_scans(pl7_session *session, int64_t most);

/* A wait that goes a scan at a time calls this first, since a command may have changed anything. */
void pl7_begin_wait(void);

extern int32_t pl7_cycles_before_look;
pl7_time pl7_look_for_lull(const pl7_session *session, pl7_time end);

/* To call between the cycles of a wait that lasts until `end`. Returns the time that it has jumped
 * over. The last scan before `end` is always left to run. */
PL7_INLINE pl7_time pl7_skip_lull(const pl7_session *session, pl7_time end) {
    return --pl7_cycles_before_look > 0 ? 0 : pl7_look_for_lull(session, end);
}

#endif
