/* A copy of the PLC's state, by which to tell that it has come round to the same state later. */
#ifndef PL7_HOST_LANDMARKS_H
#define PL7_HOST_LANDMARKS_H

#include "core/drifting.h"

/* A stamp is a PLC time in the memory: a block's deadline, or the start of a step. Two states are
 * alike if they differ only in stamps that have moved on by just the time between them,
 * and in the outline's drifts. */
typedef struct pl7_landmark {
    pl7_time time, due[PL7_FIRST_EVENT];
    uint64_t scans;
    pl7_system_objects system;
    pl7_core_state core;
    uint8_t *bytes;
    const pl7_drift_engine *engine; /* null if the program has no drifts */
    pl7_drifting drifting;
    bool *has_moved;     /* for each stamp, at the last pl7_is_alike */
    bool may_have_moved; /* or else none of those is set */
} pl7_landmark;

/* The bytes that a copy or a comparison reads. */
size_t pl7_landmark_size(void);
/* False if memory ran out. */
bool pl7_set_landmark(pl7_landmark *mark);
/* Whether each task is as long from its next cycle as it was. */
bool pl7_is_in_phase(const pl7_landmark *mark);
/* If `is_again`, the same stamps must have moved as the last time, and each drift by as much. */
bool pl7_is_alike(pl7_landmark *mark, bool is_again);

/* The rest are for a state that was just found alike. */
/* A quick pl7_set_landmark. */
void pl7_renew_landmark(pl7_landmark *mark);
/* The first deadline after the landmark that has not moved, or else `limit`. */
pl7_time pl7_next_deadline(const pl7_landmark *mark, pl7_time limit);
/* Adds `time` to the PLC's stamps that have moved. */
void pl7_move_stamps(const pl7_landmark *mark, pl7_time time);
/* Puts the PLC where going round so many times more would. Returns the time that this takes. */
pl7_time pl7_go_round(const pl7_landmark *mark, int64_t rounds);

#endif
