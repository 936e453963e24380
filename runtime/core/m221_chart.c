/* The M221's Grafcet, in which a transition only notes what the next scan is to change. */
#include <pl7/chart.h>

#include <string.h>

enum Change { LEAVES = 1, ENTERS = 2 };

static const pl7_chart *const chart = &pl7_program_chart;
static bool is_list_frozen;

static void move(int32_t slot, uint8_t active) {
    if (active && !chart->active[slot])
        chart->since[slot] = pl7_now;
    else if (!active)
        chart->times[slot] = pl7_chart_time(slot);
    chart->active[slot] = active;
}

void pl7_m221_chart_set(int32_t slot, uint8_t active) {
    move(slot, active);
    chart->changes[slot] = 0;
}

void pl7_m221_chart_enter(int32_t slot) {
    chart->changes[slot] |= ENTERS;
}

void pl7_m221_chart_leave(int32_t slot) {
    chart->changes[slot] |= LEAVES;
}

static void obey_system_bits(void) {
    uint8_t *bits = pl7_system.S;
    if (!bits[PL7_S_CHART_INITIALISE] && !bits[PL7_S_CHART_CLEAR])
        return;
    for (uint32_t slot = 0; slot < chart->slot_count; slot++)
        pl7_m221_chart_set((int32_t)slot, 0);
    for (uint32_t rank = 0; bits[PL7_S_CHART_INITIALISE] && rank < chart->initial_count; rank++)
        move(chart->initial_steps[rank], 1);
    bits[PL7_S_CHART_INITIALISE] = bits[PL7_S_CHART_CLEAR] = 0;
}

/* Says whether the steps may run. */
static bool apply_changes(void) {
    obey_system_bits();
    if (pl7_system.S[PL7_S_CHART_FREEZE])
        return false;
    for (uint32_t slot = 0; slot < chart->slot_count; slot++)
        if (chart->changes[slot])
            pl7_m221_chart_set((int32_t)slot, (chart->changes[slot] & ENTERS) != 0);
    return true;
}

bool pl7_m221_chart_run(void) {
    if (!apply_changes())
        return false;
    const uint8_t *active = chart->active, *end = active + chart->slot_count;
    for (const uint8_t *at = active; (at = memchr(at, 1, (size_t)(end - at))); at++) {
        const pl7_step *step = &chart->steps[at - active];
        if (step->while_active && step->while_active())
            return true;
        if (step->test)
            step->test();
    }
    return false;
}

void pl7_m221_chart_begin_list(void) {
    is_list_frozen = !apply_changes();
    pl7_system.S[PL7_S_CHART_FREEZE] = 0;
}

uint8_t pl7_m221_chart_runs(int32_t slot) {
    return chart->active[slot] && !is_list_frozen;
}

/* All that it goes on from is in the memory. */
static void restart(void) {
    is_list_frozen = false;
}

static bool is_timing(void) {
    for (uint32_t slot = 0; slot < chart->slot_count; slot++)
        if (chart->active[slot] && pl7_chart_time((int32_t)slot) < PL7_MAX_STEP_TIME)
            return true;
    return false;
}

const pl7_chart_engine pl7_m221_chart_engine = {restart, pl7_m221_chart_set, pl7_chart_time,
                                                is_timing};
