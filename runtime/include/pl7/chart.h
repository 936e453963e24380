/* What a Grafcet's generated code shares with the evolution engine. Steps, steps of macro-steps and
 * the macro-steps themselves each have a slot, in that order and by ascending number. */
#ifndef PL7_CHART_H
#define PL7_CHART_H

#include <pl7/system.h>

/* A piece of the application. True means that the cycle ends here: END, HALT or the watchdog. */
typedef bool (*pl7_code)(void);

enum { PL7_NO_MACRO = UINT16_MAX, PL7_MAX_STEP_TIME = 9999 };

typedef struct pl7_step {
    pl7_code test; /* of the transitions whose first source it is, which say where they lead */
    pl7_code on_activation, while_active, on_deactivation;
    const int32_t *operands; /* for the code that it shares with other steps */
    uint32_t first_join;     /* its transitions that have other sources too; 0 if none does */
    uint16_t lone_count;     /* how many have not */
    uint16_t macro;          /* the slot of the macro-step it belongs to */
} pl7_step;

/* A transition from one step to another of the same graph, neither of which an AND joins. */
typedef struct pl7_step_move {
    uint16_t source, target;
} pl7_step_move;

/* What the engine works out again after a restart. */
typedef struct pl7_step_work {
    uint16_t active_members;
    uint16_t place; /* in the active list, from 1; 0 if it is not there */
    uint8_t marks;
} pl7_step_work;

typedef struct pl7_chart {
    const pl7_step *steps;
    const uint16_t *joins; /* for each, a count and its other sources; a 0 ends a step's */
    const uint16_t *initial_steps;
    uint32_t slot_count, first_macro, initial_count;
    uint8_t *active;
    int16_t *times; /* right while inactive, or after pl7_chart_update_times */
    pl7_time *since;
    pl7_step_work *work;
    const pl7_step **active_list; /* in order, between `steps` and the end of `steps` */
    uint16_t *changed_list;
    pl7_step_move *moves;
    uint8_t *changes;                 /* that wait for the next scan, on an M221 */
    pl7_code test_steps, run_actions; /* the two loops below, if the program has its own */
} pl7_chart;
extern const pl7_chart pl7_program_chart;
bool pl7_program_test_steps(void), pl7_program_run_actions(void);

/* What comes between PRL and POST. */
bool pl7_chart_run(void);

/* Of the step whose code is running. */
extern const int32_t *pl7_step_operands;

PL7_INLINE int32_t pl7_step_operand(int32_t rank) {
    return pl7_step_operands[rank];
}

/* Whether `value` is `first` or one of the `more` after it, counted in 32 bits without a sign. */
PL7_INLINE uint8_t pl7_is_in_span(int32_t value, int32_t first, int32_t more) {
    return (uint32_t)value - (uint32_t)first <= (uint32_t)more;
}

/* `usual` is what most steps have, or null. Where it is known, it can be put in line. */
PL7_INLINE bool pl7_run_step_code(const pl7_step *step, pl7_code code, pl7_code usual) {
    pl7_step_operands = step->operands;
    if (usual && !PL7_UNLIKELY(code != usual))
        return usual();
    return !PL7_UNLIKELY(!code) && code();
}

PL7_INLINE bool pl7_chart_test_steps(pl7_code usual) {
    const pl7_step *end = pl7_program_chart.steps + pl7_program_chart.slot_count;
    for (const pl7_step **step = pl7_program_chart.active_list + 1; *step != end; step++)
        pl7_run_step_code(*step, (*step)->test, usual);
    return false;
}

PL7_INLINE bool pl7_chart_run_actions(pl7_code usual) {
    const pl7_step *end = pl7_program_chart.steps + pl7_program_chart.slot_count;
    for (const pl7_step **step = pl7_program_chart.active_list + 1; *step != end; step++)
        if (PL7_UNLIKELY(pl7_run_step_code(*step, (*step)->while_active, usual)))
            return true;
    return false;
}

/* What a transition that fires asks for. Nothing changes until all have been tested. */
void pl7_chart_leave(int32_t slot);
void pl7_chart_enter(int32_t slot);
void pl7_chart_move(int32_t source, int32_t target);

void pl7_chart_set(int32_t slot, uint8_t active);
int16_t pl7_chart_time(int32_t slot);
void pl7_chart_update_times(int32_t first_slot, int32_t count);
int16_t pl7_chart_reset_times(uint8_t enable, int16_t macro);

bool pl7_m221_chart_run(void);
void pl7_m221_chart_leave(int32_t slot);
void pl7_m221_chart_enter(int32_t slot);
void pl7_m221_chart_set(int32_t slot, uint8_t active);
/* The list form, whose steps are in the code of the sections. */
void pl7_m221_chart_begin_list(void);
uint8_t pl7_m221_chart_runs(int32_t slot);

/* How the core reaches the engine, so that a program without a chart does not link it. */
typedef struct pl7_chart_engine {
    void (*restart)(void);
    void (*set)(int32_t slot, uint8_t active);
    int16_t (*time)(int32_t slot);
    bool (*is_timing)(void);
} pl7_chart_engine;
extern const pl7_chart_engine pl7_grafcet_engine, pl7_m221_chart_engine;

#endif
