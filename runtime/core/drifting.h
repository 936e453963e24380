/* Follows a program's drifts through the rounds since a landmark. */
#ifndef PL7_DRIFTING_H
#define PL7_DRIFTING_H

#include "core/objects.h"

/* A reader cannot tell apart the values up to `low`, nor those from `high`. */
typedef struct pl7_range {
    int64_t low, high;
} pl7_range;

typedef struct pl7_course {
    pl7_drift drift;
    int32_t start, end;
    int64_t gain; /* in the first round */
} pl7_course;

typedef struct pl7_drifting {
    struct pl7_drifting *next;
    pl7_course *courses, *end; /* one for each drift */
    pl7_hints hints;
    pl7_time round;
    bool is_seen; /* the scenario reads a display */
} pl7_drifting;

typedef struct pl7_drift_engine {
    void (*begin)(pl7_drifting *drifting);
    /* Puts the drifts back to where they began, so that the rest can be compared. */
    void (*rewind)(pl7_drifting *drifting);
    /* Undoes that after the first round or the second. False if they have not kept a course. */
    bool (*wind_on)(pl7_drifting *drifting, pl7_time round, bool is_second);
    /* Whether the code may have called pl7_hint_at_setting for it. */
    bool (*was_set)(const pl7_drifting *drifting, const void *word);
    /* These two bring a horizon forward, while pl7_now is where the first round began: one for each
     * object that is read, and then the other. */
    pl7_time (*heed)(pl7_drifting *drifting, const pl7_object *object, pl7_range range,
                     pl7_time horizon);
    pl7_time (*heed_the_rest)(const pl7_drifting *drifting, pl7_time horizon);
    void (*go_round)(const pl7_drifting *drifting, int64_t rounds);
} pl7_drift_engine;

#endif
