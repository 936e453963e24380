/* Where the lowered code's values go, from which follows how far a scenario may jump in time. */
#ifndef EMIT_FLOWS_H
#define EMIT_FLOWS_H

#include "emit/emitter.h"

typedef struct Cell Cell;
typedef VECTOR(const char *) Texts;

/* One reading of a cell. */
typedef struct Use {
    Cell *into;        /* the target, if this is within the value of an assignment to a cell */
    const Expr *value; /* that value */
    bool is_copy;      /* it is the whole value */
    Operator op;       /* it is compared by this with `bound`, unless that is null */
    const Expr *bound;
} Use;

typedef struct Store {
    const Stmt *statement;
    bool may_leave_hint; /* not if another routine's function does it, or nearly every scan */
} Store;

typedef enum CellRole {
    CELL_PLAIN,
    CELL_COUNT,       /* a step's .T or a timed block's .V */
    CELL_CLOCK,       /* a system object that follows the time */
    CELL_COUNTER,     /* its .V */
    CELL_ELAPSED,     /* the temporary that takes an ET of FTON or its kin */
    CELL_TIMER_STATE, /* and the one for its state */
    CELL_SAMPLE_TIME, /* in the table of PID or PWM */
    CELL_SECONDS      /* in that of RRTC */
} CellRole;

/* A bit, word or double word that the code names. A DFB's member is one cell for all instances. */
struct Cell {
    const Place *place; /* null for a count */
    const char *name;   /* of a count or a clock */
    CellRole role;
    VECTOR(Use) uses;
    VECTOR(Store) stores;
    bool has_rises, has_falls; /* MAST's x := x + 1 and x := x - 1, which are neither of those */
    bool is_read_otherwise, is_written_otherwise;

    /* For drifts.c. */
    int8_t lag;
    bool has_lag, is_drift;
    pl7_drift_kind drift;
    Texts tests; /* as in the outline's timed objects */
};

typedef struct Flows {
    Emitter *emitter;
    VECTOR(Cell *) cells;
    NameMap timed; /* the counts and clocks */
    NOTES(struct Units) areas;
    bool needs_every_scan, has_hints;
    bool hides_times; /* a function keeps one where no cell is */
    bool reads_elapsed, reads_seconds;

    /* For drifts.c. */
    Texts guards;         /* names of words that a display takes for not negative */
    NOTES(bool) settings; /* the statements that leave a hint */
    int display_lag;
} Flows;

/* cells.c */
/* Null if it is none, or overlays another. */
Cell *cell_at(Flows *flows, const Place *place);
/* Null unless `expr` is just the reading of one. */
Cell *cell_read_by(Flows *flows, const Expr *expr);
/* That of a DFB's member, or of a block's preset. It may be null. */
Cell *first_cell_of(const Flows *flows, const Area *area);
/* A counter has cells even if the code only steps it. */
void add_cells_of_block(Flows *flows, const Place *block);
/* Notes what is done to a place other than the plain reading or assignment of a cell. `except` is
 * null, or a part of it. */
enum { MARK_READ = 1, MARK_WRITTEN = 2 };
void mark_place(Flows *flows, const Place *place, const Place *except, uint8_t marks);
/* Once all are made. */
void take_marks(Flows *flows, Cell *cell);

/* flows.c */
Flows *find_flows(Emitter *emitter);
/* What is inside any conversions to a double word. */
const Expr *unwidened(const Expr *expr);

/* Has each store to it call pl7_hint_at_setting, if all may. */
bool hint_at_settings(Flows *flows, const Cell *cell);

/* bounds.c. Each adds to its list, which is of no use if it returns false. */
/* The tests of a comparison with `bound`, for all the values that it can have in a round. */
bool add_tests(Flows *flows, Operator op, const Expr *bound, Texts *tests);
/* The test of a comparison with a word that says when it is set, as it then does. */
bool add_hinted_test(Flows *flows, Operator op, const Expr *bound, Texts *tests);
/* Whether working out `value` does nothing else, provided that no guard is negative. */
bool is_harmless(Flows *flows, const Expr *value, Texts *guards);

/* drifts.c */
typedef struct Home {
    const Cell *cell;
    const Leaf *leaf; /* if it is a DFB's member */
} Home;
typedef VECTOR(Home) Homes;
Homes homes_of_drifts(const Flows *flows);
void put_drifts(const Flows *flows);

#endif
