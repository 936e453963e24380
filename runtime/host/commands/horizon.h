/* How long time can pass before the program or the scenario sees it. */
#ifndef PL7_HOST_HORIZON_H
#define PL7_HOST_HORIZON_H

#include "host/commands/session.h"

/* The PLC time, at most `limit`, before which every reading gives what it gave in the round from
 * `start` to pl7_now, if the memory stays as it is. No deadline may lie between `start` and
 * `limit`. Where that is not known, `start`. */
pl7_time pl7_horizon(const pl7_session *session, pl7_time start, pl7_time limit);

/* Copies the system objects that move with the time alone. A cycle brings them up to date however
 * long ago the last one was, and whoever reads one has a horizon for it. */
void pl7_copy_clock_objects(uint8_t *to_system_objects);

#endif
