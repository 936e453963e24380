/* What the parts of the core share with each other and with the host. */
#ifndef PL7_CORE_H
#define PL7_CORE_H

#include <pl7/program.h>

enum { PL7_EVENT_QUEUE = 16 };

/* As in the low byte of %SW58. */
typedef enum pl7_stop_cause {
    PL7_STOPPED_BY_USER = 1,
    PL7_STOPPED_BY_WATCHDOG = 2,
    PL7_STOPPED_BY_POWER = 4,
    PL7_STOPPED_BY_HALT = 6
} pl7_stop_cause;

/* Any member may be null. Times are the caller's, as given to pl7_run. */
typedef struct pl7_platform {
    pl7_time (*clock)(void);           /* real time: cycles are measured, and FAST can interrupt */
    pl7_time (*processor_clock)(void); /* virtual time: only the watchdog measures */
    void (*interrupt_at)(pl7_time time); /* asks for a pl7_interrupt then; PL7_NEVER withdraws it */
    void (*before_cycle)(uint32_t task);
    void (*after_cycle)(uint32_t task);
    bool (*host_time)(int64_t *local_time);
} pl7_platform;

/* The part of the core that is saved. */
typedef struct pl7_retained {
    int64_t rtc_offset; /* what the application has added to the host's calendar */
    uint8_t has_saved_settings, events_masked;
    uint8_t rtc_is_set, has_zone;
    int16_t zone_minutes;     /* by which the host's calendar was ahead of UTC */
    uint8_t host_had_no_time; /* so the offset is worthless once it has */
    uint8_t unused;
} pl7_retained;

typedef struct pl7_core_state {
    pl7_retained retained;
    pl7_platform platform;
    pl7_mode mode;
    const char *halt_place;
    pl7_time epoch;                /* pl7_now less the caller's time */
    pl7_time due[PL7_FIRST_EVENT]; /* in PLC time */
    int64_t calendar_origin;       /* the host's calendar less pl7_now */
    pl7_time calendar_set_at;
    pl7_time running_since;  /* the last start, or return from STOP */
    uint64_t scans;          /* MAST cycles that ran code */
    uint32_t cycle;          /* identifies the running cycle */
    int32_t period_override; /* for %SW0 at a cold start, if above 0 */
    uint32_t forced_count, event_count, halt_count;
    bool never_waits;  /* MAST is always due */
    bool tracks_clock; /* the time objects are kept up to date */
    bool awaits_mast;  /* since a restart, MAST has not had its turn */
    uint8_t
        announced_starts;  /* those of pl7_start_bits that the system set: they are no requests */
    uint8_t weekday_shift; /* days by which the program has set the weekday ahead of the date's */
    bool has_run;
    bool has_written_rtc;                   /* since the power came on */
    bool has_set_system_objects;            /* from outside, which may have raised a fault */
    void (*follow_hardware)(uint32_t task); /* the application's, unless the host needs more */
    /* Applies the edges that another thread has seen, up to one that raises an event. Returns
     * whether one did. */
    bool (*take_edges)(void);
    /* Shows the running exchanges as cancelled in the memory or a copy of it, or takes that back.
     * Null until an exchange has run. */
    void (*mark_exchanges)(uint8_t *memory, bool as_cancelled);
} pl7_core_state;
extern pl7_core_state pl7_core;

enum { PL7_COLD_START = 1 << PL7_S_COLD_START, PL7_WARM_RESTART = 1 << PL7_S_WARM_RESTART };

static inline uint8_t pl7_start_bits(void) {
    return (uint8_t)(pl7_system.S[PL7_S_COLD_START] | pl7_system.S[PL7_S_WARM_RESTART] << 1);
}

static inline uint8_t pl7_requested_starts(void) {
    return pl7_start_bits() & (uint8_t)~pl7_core.announced_starts;
}

static inline void pl7_show_forced_count(void) {
    if (!pl7_program.controller)
        pl7_system.SW[PL7_SW_FORCED_BITS] = (int16_t)pl7_core.forced_count;
}

/* Such a block starts with it, as a drum does with the time of its last step. */
static inline bool pl7_has_deadline(const pl7_entry *entry) {
    return entry->kind >= PL7_ENTRY_TIMER && entry->kind <= PL7_ENTRY_MONOSTABLE;
}

/* modes.c */
void pl7_cold_start(void);
void pl7_warm_restart(void);
void pl7_begin(pl7_time now);
void pl7_halt_for(pl7_stop_cause cause, const char *place);
void pl7_record_stop(int16_t *system_words, int64_t seconds, pl7_stop_cause cause);
void pl7_serve_system_requests(void);

/* tasks.c */
int32_t pl7_mast_period(void);
pl7_time pl7_next_due(void);
/* Runs one MAST cycle now, in STOP. */
void pl7_single_scan(void);
/* Whether FAST and the events wait for a restart, or for MAST's first cycle after it. */
bool pl7_only_mast_may_run(void);
uint32_t pl7_running_task(void);
/* In milliseconds, and at least 1, which is what an event has. */
int32_t pl7_running_period(void);

/* outputs.c. Sends a range a byte at a time, for %SW9 and for what is written through an index. */
void pl7_send_with_care(const pl7_output_range *range, uint32_t task);
/* Puts every output wire in its fallback. It only writes memory, so a signal handler may call it.
 */
void pl7_fall_back(void);

/* health.c. As pl7_follow_health, with more fault bits, whose offsets are in `wires`. */
void pl7_follow_health_with(const pl7_fault_bits *spare_bits, const uint8_t *wires);

/* events.c */
void pl7_input_changed(const uint8_t *wire, uint8_t value);
/* The next event to run, or 0. */
uint32_t pl7_take_event(void);

/* rtc.c. `plc_time` may be later than the last cycle. */
void pl7_set_calendar_at(int64_t local_time, pl7_time plc_time);
/* Makes `weekday` that of the moment `seconds`, if it is from 1 to 7. */
void pl7_set_weekday(int32_t weekday, int64_t seconds);

/* clock_objects.c */
void pl7_reset_clock_objects(void);
void pl7_update_clock_objects(void);
/* The parts of that which all controllers share: %S4 to %S7, and %SW59 under %S59. */
void pl7_update_time_bases(void);
void pl7_follow_adjustments(void);

/* forcing.c */
typedef enum pl7_force_result {
    PL7_FORCED,
    PL7_FORCE_IMPOSSIBLE,
    PL7_FORCE_NEEDS_DEBUG,
    PL7_FORCE_TABLE_FULL
} pl7_force_result;
pl7_force_result pl7_force(const pl7_object *object, int32_t rank, uint8_t value);
void pl7_unforce(const pl7_object *object, int32_t rank);
bool pl7_is_forced(const pl7_object *object, int32_t rank);
typedef struct pl7_forced_bit {
    const uint8_t *image, *wire;
    uint8_t access, value;
    uint8_t driven; /* what an input's wire really carries */
} pl7_forced_bit;
/* `rank` is below pl7_core.forced_count. */
pl7_forced_bit pl7_get_forced_bit(uint32_t rank);
void pl7_hold_forced_outputs(void);
/* Sets an input bit's wire, or remembers the value for when it is no longer forced. */
void pl7_drive_input(uint8_t *wire, uint8_t value);

static inline pl7_time pl7_earlier(pl7_time one, pl7_time other) {
    return one < other ? one : other;
}

#endif
