/* What the parts of the search share. */
#ifndef PL7_HOST_SEARCH_H
#define PL7_HOST_SEARCH_H

#include "core/objects.h"
#include "host/commands/rules.h"

/* An input, or memory that `vary` names: one element of it. */
typedef struct pl7_lever {
    pl7_span name;
    pl7_object object;
    int32_t rank; /* -1 unless the object is a table */
    double low, high;
} pl7_lever;

typedef enum pl7_verb { PL7_MOVE_SET, PL7_MOVE_WAIT, PL7_MOVE_PULSE } pl7_verb;

/* `value` is what is set, as its bits; or how many scans; or how many pulses. */
typedef struct pl7_move {
    uint8_t verb;
    uint16_t lever;
    int32_t value;
} pl7_move;

enum { PL7_LONGEST_PATH = 4000, PL7_COUNTED_SCANS = 10 };

typedef struct pl7_path {
    size_t count;
    pl7_move moves[PL7_LONGEST_PATH];
} pl7_path;

typedef enum pl7_verdict {
    PL7_GOES_ON,
    PL7_IS_RULED_OUT, /* by an `assume`, or because the time is up */
    PL7_IS_FAULT
} pl7_verdict;

typedef struct pl7_search {
    pl7_session *session;
    pl7_lever *levers; /* the bits first */
    uint32_t lever_count, bit_count;
    int32_t period;   /* of MAST, where the search began */
    int64_t deadline; /* in pl7_monotonic_nanoseconds */
    uint64_t dice, cycles, tries, long_waits, pulses;
    pl7_verdict verdict;
    const pl7_rule *broken; /* null for a HALT */
} pl7_search;
extern pl7_search pl7_explorer;

/* Ends the process if memory runs out. */
void *pl7_grow(void *memory, size_t size);
uint64_t pl7_scramble(uint64_t value);
/* From 0 up to, but not at, `limit`. */
uint32_t pl7_roll(uint32_t limit);

/* states.c. The PLC, as its differences from where the search began. */
typedef struct pl7_position pl7_position;
void pl7_note_beginning(void);
pl7_position *pl7_capture(size_t *size);
/* Null is the beginning. */
void pl7_go_back_to(const pl7_position *position);

/* moves.c */
void pl7_find_levers(void);
double pl7_lever_value(const pl7_lever *lever);
/* As a scenario would make it. Stops at the cycle that gives a verdict. */
void pl7_make_move(pl7_move move);
void pl7_watch_cycle(uint32_t task);

/* gestures.c. Adds a few moves that belong together, the last of which lets time pass. */
void pl7_add_gesture(pl7_path *path);

/* probes.c. The objects in which something new may show. */
typedef struct pl7_news {
    int32_t probe;  /* in which something is new, or -1 */
    int32_t record; /* that has gone higher or lower than ever, or -1 */
    bool is_new_situation;
} pl7_news;
uint32_t pl7_find_probes(void);
/* After each cycle, since a step may come and go within one wait. */
void pl7_note_steps(void);
/* Of records, only those of `focus` are news, once a probe has set a few. */
pl7_news pl7_observe(int32_t focus);
double pl7_some_value(void);
void pl7_report_reach(FILE *stream);

/* shorten.c. `path` leads from the beginning to a fault, and still does afterwards. */
void pl7_shorten(pl7_path *path);

/* findings.c. Says why if it fails. */
bool pl7_write_find(FILE *prelude, const pl7_path *path);

#endif
