/* Rewrites checked ST, IL and Grafcet as one small form, and optimises it. */
#ifndef LOWER_LOWER_H
#define LOWER_LOWER_H

#include "lower/coverage.h"
#include "model/dialect.h"
#include "model/walk.h"
#include "support/notes.h"

typedef struct LowerOptions {
    bool optimises;
    bool holds_forces;         /* forced bits win over the program's writes */
    bool keeps_routines_whole; /* or a debugger's `next` would pass over a part */
    bool measures_coverage;
} LowerOptions;

/* What a statement may write, bits and flags aside. */
typedef enum Reach {
    REACH_TARGET,    /* only that, if it has one */
    REACH_INSTANCES, /* the members of DFBs */
    REACH_ANYTHING
} Reach;

typedef struct LoweredRoutine {
    Areas borrowed;        /* a part's: temporaries of the routine that calls it */
    const Place *returned; /* a DFB's: an output that its function gives back too */
    Area *entry;           /* a detached checked copy's: the parameter that says where it goes on */
    bool is_profiled, may_end_cycle, is_hot;
    uint32_t weight;
    uint32_t mark; /* a part's: made of its first statement, so that few edits change it */
    const Routine *stand_in; /* whose function it shares with others that are alike */
    Reach reach;             /* of a call to it; REACH_TARGET until that is known */
    bool is_stand_in; /* what it reads and writes, those that it stands for say more exactly */
} LoweredRoutine;

typedef struct LoweredArea {
    int32_t first_slot;  /* of a graph's steps */
    Routine *write_bits; /* of a drum */
    bool is_indirect;    /* an in-out that is a pl7_reference, since a pointer would not do */
    bool may_be_flag;    /* an in-out that some call wires to %S18 or one of its kin */
} LoweredArea;

typedef struct LoweredStep {
    Routine *test; /* of its transitions */
    int32_t slot;
    VECTOR(int32_t) operands; /* for the functions that it shares */
    bool is_joined;           /* it is one of several sources of a transition */
} LoweredStep;

/* A program whose code has been rewritten, and what was worked out on the way. Only lowering writes
 * the notes: others read them through the functions below. */
typedef struct Lowered {
    Program *program;
    Routine **task_mains; /* by rank; null for a task without code */
    Routine *update_drums;
    bool claims_outputs; /* FAST or an event writes some through an index */
    Step **slots;        /* null where a number has no step */
    int32_t slot_count;
    const Routine *usual_test, *usual_action; /* that most steps share, if any is */
    const Coverage *coverage;                 /* null unless it is measured */
    NOTES(LoweredRoutine) routines;
    NOTES(LoweredArea) areas;
    NOTES(LoweredStep) steps;
} Lowered;

const Lowered *lower_program(Program *program, LowerOptions options);

const LoweredRoutine *lowered_routine(const Lowered *lowered, const Routine *routine);
const LoweredArea *lowered_area(const Lowered *lowered, const Area *area);
const LoweredStep *lowered_step(const Lowered *lowered, const Step *step);
/* The slot in the chart of a place among the steps, without its index. */
int32_t slot_of(const Lowered *lowered, const Place *place);
/* Whether an operation ORs into the pending overflow. */
bool may_overflow(const Expr *expr);

#endif
