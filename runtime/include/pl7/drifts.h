/* What may differ from one round of a machine to the next, and still let a scenario jump over the
 * rounds: the words that the compiler has found to drift, and the hints that code leaves. */
#ifndef PL7_DRIFTS_H
#define PL7_DRIFTS_H

#include <pl7/system.h>

typedef enum pl7_drift_kind {
    /* A counter's value, or a word to which MAST adds constants of one sign. The code may set it,
     * and reads it only as the outline's timed objects say. */
    PL7_TALLY,
    /* It shows a time or a tally, and the code reads it only to write other displays. */
    PL7_DISPLAY,
    /* The state of FTON and its kin, and the time that PID or PWM keeps. Nothing else names them,
     * and either all are listed or none is. */
    PL7_TIMER_STATE,
    PL7_SAMPLE_TIME
} pl7_drift_kind;

/* While such a timer runs, its state is PL7_TIMER_RUNS and the low bits of its starting time. */
enum { PL7_TIMER_RUNS = 1 << 30 };

typedef struct pl7_drift {
    uint32_t offset; /* in the memory */
    uint8_t size, kind;
} pl7_drift;

typedef struct pl7_drifts {
    const struct pl7_drift_engine *engine; /* so that a program without drifts does not link it */
    const pl7_drift *items;
    uint32_t count;
    uint8_t display_lag; /* the rounds that bring every display and its wire up to date */
    bool reads_elapsed;  /* the ET of FTON or its kin is more than a display */
    bool reads_seconds;  /* likewise for the seconds of RRTC */
} pl7_drifts;
extern const struct pl7_drift_engine pl7_drift_follower;

/* What code has said since a scenario last asked. */
typedef struct pl7_hints {
    pl7_time timers;  /* before this, what FTON and its kin, PID and PWM did stays the same */
    int64_t calendar; /* likewise for the clock's functions, in the clock's seconds */
    uint64_t moves;   /* two bits that a word shares with others: it has risen, it has fallen */
} pl7_hints;
extern pl7_hints pl7_latest_hints;

enum { PL7_RISE = 1, PL7_FALL = 2, PL7_ANY_MOVE = PL7_RISE | PL7_FALL };

/* Only a host has scenarios. */
#ifdef __unix__
enum { PL7_LEAVES_HINTS = 1 };
#else
enum { PL7_LEAVES_HINTS = 0 };
#endif

PL7_INLINE void pl7_hint_at_timer(pl7_time change) {
    if (PL7_LEAVES_HINTS && change < pl7_latest_hints.timers)
        pl7_latest_hints.timers = change;
}

PL7_INLINE void pl7_hint_at_calendar(int64_t change) {
    if (PL7_LEAVES_HINTS && change < pl7_latest_hints.calendar)
        pl7_latest_hints.calendar = change;
}

PL7_INLINE uint64_t pl7_move_bits(const void *word, uint64_t move) {
    return move << ((uintptr_t)word & 62U);
}

PL7_INLINE void pl7_hint_at_move(const void *word, uint64_t move) {
    if (PL7_LEAVES_HINTS)
        pl7_latest_hints.moves |= pl7_move_bits(word, move);
}

/* Generated code calls this where it sets a tally that it tests, or works out a bound. */
PL7_INLINE void pl7_hint_at_setting(const void *word) {
    pl7_hint_at_move(word, PL7_ANY_MOVE);
}

#endif
