/* How long time can pass before the program or the scenario sees it. */
#ifndef PL7_HOST_HORIZON_H
#define PL7_HOST_HORIZON_H

#include "host/commands/landmarks.h"
#include "host/commands/session.h"

/* The PLC time, at most `limit`, before which every reading gives what it gave in the round since
 * the landmark; where that is not known, the landmark's. No deadline may lie between the two. */
pl7_time pl7_horizon(const pl7_session *session, pl7_landmark *mark, pl7_time limit);

/* Copies the system objects that move with the time alone. A cycle brings them up to date however
 * long ago the last one was, and whoever reads one has a horizon for it. */
void pl7_copy_clock_objects(uint8_t *to_system_objects);

#endif
