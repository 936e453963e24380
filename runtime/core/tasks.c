/* The scheduler: which cycle is due, its inputs and outputs, interruption and the watchdog. */
#include "core/core.h"
#include "core/spares.h"

#include <string.h>

/* MAST's cycle becomes one stretch of code. */
#if PL7_SAVES_SPACE
#define IN_EVERY_SCAN static inline
#else
#define IN_EVERY_SCAN PL7_INLINE
#endif

/* A cycle in progress. One that interrupts another runs inside the other's pl7_poll. */
typedef struct Cycle {
    uint32_t task;
    uint8_t deferred_starts; /* asked for by the cycles that interrupted it */
    pl7_time started;        /* on the watchdog's clock */
} Cycle;

static const pl7_time NOT_YET_TIMED = INT64_MIN;
static const uint8_t TASK_FLAGS[PL7_TASK_FLAGS] = {PL7_S_STRING_FAULT, PL7_S_TASK_IO_HEALTHY,
                                                   PL7_S_OVERFLOW, PL7_S_OVERRUN, PL7_S_BAD_INDEX};

enum { OVERRUN_FLAG = 3 };

static const pl7_platform *const platform = &pl7_core.platform;
static Cycle running;
static uint32_t cycles_begun;
static bool was_fast_held; /* for a restart, so that what it missed is no overrun */

int32_t pl7_mast_period(void) {
    const int32_t period = pl7_system.SW[PL7_SW_MAST_PERIOD];
    return period > 0 ? period : PL7_CYCLIC_PERIOD;
}

static int32_t fast_period(void) {
    const int32_t period = pl7_system.SW[PL7_SW_FAST_PERIOD];
    return period > 0 ? period : pl7_program.tasks[PL7_FAST].period;
}

/* These words have a bit for MAST and one for FAST, but none for events. */
static bool has_task_bit(enum pl7_system_word word, uint32_t task) {
    return task < PL7_FIRST_EVENT && (uint16_t)pl7_system.SW[word] >> task & 1U;
}

IN_EVERY_SCAN void read_inputs(uint32_t number) {
    const pl7_task *task = &pl7_program.tasks[number];
    if (PL7_UNLIKELY(pl7_move_spares != NULL) && number == PL7_MAST)
        pl7_move_spares(PL7_READ_SPARES);
    if (PL7_UNLIKELY(task->input_history))
        memcpy(task->input_history, task->inputs, pl7_program.input_size);
    if (task->inputs && !has_task_bit(PL7_SW_INPUTS_INHIBITED, number))
        memcpy(task->inputs, pl7_program.input_wires, pl7_program.input_size);
}

static PL7_OUT_OF_LINE void send_ranges(uint32_t number) {
    const pl7_task *task = &pl7_program.tasks[number];
    for (uint32_t rank = 0; rank < task->output_count; rank++) {
        const pl7_output_range *range = &task->outputs[rank];
        if (range->is_indexed || pl7_system.SW[PL7_SW_OUTPUTS_INHIBITED])
            pl7_send_with_care(range, number);
        else
            memcpy(pl7_program.output_wires + range->offset, pl7_program.outputs + range->offset,
                   range->size);
    }
}

/* MAST sends every output, so that none waits for a task that is slow, stopped or never raised. */
IN_EVERY_SCAN void write_outputs(uint32_t number) {
    if (!pl7_program.output_size && !pl7_move_spares)
        return;
    if (pl7_core.mode != PL7_RUN || pl7_system.S[PL7_S_OUTPUTS_OFF]) {
        pl7_fall_back();
        return;
    }
    if (PL7_UNLIKELY(pl7_move_spares != NULL) && number == PL7_MAST)
        pl7_move_spares(PL7_SEND_SPARES);
    const bool has_outputs = !pl7_move_spares || pl7_program.output_size;
    if (has_outputs && number == PL7_MAST && !pl7_system.SW[PL7_SW_OUTPUTS_INHIBITED])
        memcpy(pl7_program.output_wires, pl7_program.outputs, pl7_program.output_size);
    else
        send_ranges(number);
    if (pl7_core.forced_count)
        pl7_hold_forced_outputs();
}

static void swap_flags(const pl7_task *task) {
    /* Only a TSX gives each task its own %S15 and %S16. */
    for (int rank = pl7_program.controller ? 2 : 0; rank < PL7_TASK_FLAGS; rank++) {
        const uint8_t value = pl7_system.S[TASK_FLAGS[rank]];
        pl7_system.S[TASK_FLAGS[rank]] = task->flags[rank];
        task->flags[rank] = value;
    }
}

uint32_t pl7_running_task(void) {
    return running.task;
}

int32_t pl7_running_period(void) {
    if (running.task >= PL7_FIRST_EVENT)
        return 1;
    return running.task == PL7_FAST ? fast_period() : pl7_mast_period();
}

bool pl7_only_mast_may_run(void) {
    return (pl7_core.awaits_mast || pl7_requested_starts()) && pl7_core.mode == PL7_RUN;
}

static void set_start_bits(uint32_t starts) {
    pl7_system.S[PL7_S_COLD_START] = (starts & PL7_COLD_START) != 0;
    pl7_system.S[PL7_S_WARM_RESTART] = (starts & PL7_WARM_RESTART) != 0;
}

static PL7_OUT_OF_LINE void measure_cycle(uint32_t task) {
    const pl7_time elapsed = platform->clock() - running.started;
    if (elapsed > pl7_program.tasks[task].watchdog && pl7_core.mode != PL7_HALT)
        pl7_halt_for(PL7_STOPPED_BY_WATCHDOG, NULL);
    if (task >= PL7_FIRST_EVENT)
        return;
    const int16_t last = (int16_t)(elapsed < INT16_MAX ? elapsed : INT16_MAX);
    int16_t *times = &pl7_system.SW[PL7_SW_CYCLE_TIMES + 3 * task];
    const bool is_first = !has_task_bit(PL7_SW_CYCLED, task);
    if (task == PL7_MAST || !pl7_program.controller) {
        times[0] = last;
        times[1] = is_first || last > times[1] ? last : times[1];
        times[2] = is_first || last < times[2] ? last : times[2];
    }
    const int32_t period = task == PL7_FAST ? fast_period() : pl7_system.SW[PL7_SW_MAST_PERIOD];
    if (period > 0 && elapsed > period)
        pl7_raise(PL7_S_OVERRUN);
}

IN_EVERY_SCAN void run_code(uint32_t task) {
    if (PL7_UNLIKELY(++cycles_begun == 0))
        cycles_begun = 1;
    pl7_core.cycle = cycles_begun;
    running =
        (Cycle){task, 0, PL7_UNLIKELY(platform->clock) ? pl7_now - pl7_core.epoch : NOT_YET_TIMED};
    pl7_program.tasks[task].run();
    if (PL7_UNLIKELY(running.deferred_starts))
        set_start_bits(pl7_start_bits() | running.deferred_starts);
    if (PL7_UNLIKELY(platform->clock))
        measure_cycle(task);
    if (task < PL7_FIRST_EVENT)
        pl7_system.SW[PL7_SW_CYCLED] |= (int16_t)(1 << task);
}

IN_EVERY_SCAN void begin_cycle(uint32_t task) {
    if (PL7_UNLIKELY(pl7_core.follow_hardware))
        pl7_core.follow_hardware(task);
    if (PL7_UNLIKELY(pl7_core.tracks_clock))
        pl7_update_clock_objects();
    read_inputs(task);
}

IN_EVERY_SCAN void end_cycle(uint32_t task) {
    write_outputs(task);
    if (platform->after_cycle)
        platform->after_cycle(task);
}

/* Runs FAST or an event, whether or not another cycle is in progress. */
static PL7_OUT_OF_LINE void run_higher_task(uint32_t task) {
    const Cycle interrupted = running;
    const uint32_t interrupted_cycle = pl7_core.cycle;
    if (platform->before_cycle)
        platform->before_cycle(task);
    begin_cycle(task);
    if (pl7_core.mode == PL7_RUN && (task != PL7_FAST || pl7_system.S[PL7_S_FAST_ENABLED])) {
        swap_flags(&pl7_program.tasks[task]);
        run_code(task);
        swap_flags(&pl7_program.tasks[task]);
    }
    end_cycle(task);
    running = interrupted;
    pl7_core.cycle = interrupted_cycle;
}

static void latch_time(void) {
    if (platform->clock)
        pl7_now = platform->clock() + pl7_core.epoch;
}

/* Cycles that were missed are skipped, and the next stays on the grid of the period. Says whether
 * real time made it skip any. */
static inline bool schedule_next(uint32_t task, int32_t period) {
    pl7_time *due = &pl7_core.due[task];
    *due += period;
    if (!PL7_UNLIKELY(*due <= pl7_now))
        return false;
    *due += ((pl7_now - *due) / period + 1) * period;
    return platform->clock && pl7_core.mode == PL7_RUN;
}

static void run_events(void) {
    for (uint32_t task; !pl7_only_mast_may_run() && (task = pl7_take_event()); latch_time())
        run_higher_task(task);
}

/* Each event runs before the next edge is applied. The limit keeps a storm from starving MAST. */
static void follow_edges(void) {
    for (int left = 4 * PL7_EVENT_QUEUE; left && pl7_core.take_edges(); left--)
        run_events();
}

static void run_fast(void) {
    if (pl7_only_mast_may_run())
        return;
    run_higher_task(PL7_FAST);
    if (schedule_next(PL7_FAST, fast_period()) && !was_fast_held &&
        pl7_system.S[PL7_S_FAST_ENABLED])
        pl7_program.tasks[PL7_FAST].flags[OVERRUN_FLAG] = 1;
    was_fast_held = false;
    latch_time();
    run_events();
}

static void ask_for_interrupt(pl7_time due) {
    if (PL7_UNLIKELY(platform->interrupt_at) && pl7_core.due[PL7_FAST] != PL7_NEVER)
        platform->interrupt_at(due == PL7_NEVER ? due : due - pl7_core.epoch);
}

static inline void run_higher_tasks(void) {
    if (PL7_UNLIKELY(pl7_core.take_edges != NULL))
        follow_edges();
    if (PL7_UNLIKELY(pl7_core.event_count))
        run_events();
    if (PL7_UNLIKELY(pl7_core.due[PL7_FAST] <= pl7_now))
        run_fast();
}

IN_EVERY_SCAN void run_mast(bool is_single_scan) {
    if (PL7_UNLIKELY(platform->before_cycle))
        platform->before_cycle(PL7_MAST);
    if (PL7_UNLIKELY(pl7_core.event_count)) /* a driver has just seen an input change */
        run_events();
    if (PL7_UNLIKELY(pl7_system.S[PL7_S_COLD_START] | pl7_system.S[PL7_S_WARM_RESTART]))
        pl7_serve_system_requests();
    begin_cycle(PL7_MAST);
    if (PL7_UNLIKELY(pl7_program.update_exchanges))
        pl7_program.update_exchanges(false);
    if (is_single_scan ||
        !PL7_UNLIKELY(pl7_core.mode != PL7_RUN || !pl7_system.S[PL7_S_MAST_ENABLED])) {
        ask_for_interrupt(pl7_core.due[PL7_FAST]);
        run_code(PL7_MAST);
        ask_for_interrupt(PL7_NEVER);
        pl7_core.scans++;
        if (PL7_UNLIKELY(pl7_core.announced_starts)) {
            set_start_bits(pl7_requested_starts());
            pl7_core.announced_starts = 0;
        }
        pl7_system.S[PL7_S_FIRST_CYCLE] = 0;
    }
    end_cycle(PL7_MAST);
}

PL7_COLD void pl7_single_scan(void) {
    pl7_serve_system_requests();
    latch_time();
    run_mast(true);
    pl7_core.awaits_mast = false;
}

pl7_time pl7_next_due(void) {
    const pl7_time *due = pl7_core.due;
    const bool is_fast_next =
        due[PL7_FAST] < due[PL7_MAST] && !(pl7_core.awaits_mast && pl7_core.mode == PL7_RUN);
    return due[is_fast_next ? PL7_FAST : PL7_MAST] - pl7_core.epoch;
}

pl7_time pl7_run(pl7_time now) {
    const uint8_t *bits = pl7_system.S;
    if (now + pl7_core.epoch > pl7_now)
        pl7_now = now + pl7_core.epoch;
    if (PL7_UNLIKELY(bits[PL7_S_COLD_START] | bits[PL7_S_WARM_RESTART] | bits[PL7_S_SAVE_SETTINGS] |
                     bits[PL7_S_RESTORE_SETTINGS]))
        pl7_serve_system_requests();
    run_higher_tasks();
    if (!PL7_UNLIKELY(pl7_core.due[PL7_MAST] > pl7_now)) {
        run_mast(false);
        if (!pl7_core.never_waits && schedule_next(PL7_MAST, pl7_mast_period()) &&
            pl7_system.SW[PL7_SW_MAST_PERIOD] > 0 && !pl7_core.awaits_mast)
            pl7_raise(PL7_S_OVERRUN);
        /* A MAST that %S30 disables has had its turn too, or FAST would never run again. */
        if (PL7_UNLIKELY(pl7_core.awaits_mast) && pl7_core.mode == PL7_RUN) {
            pl7_core.awaits_mast = false;
            was_fast_held = true;
            latch_time();
            run_higher_tasks();
        } else if (PL7_UNLIKELY(pl7_core.event_count)) {
            run_events();
        }
    }
    return pl7_next_due();
}

static bool watchdog_has_run_out(void) {
    pl7_time (*const clock)(void) = platform->clock ? platform->clock : platform->processor_clock;
    if (!clock)
        return false;
    /* Processor time is slow to read, so it counts from a cycle's first interruption. */
    if (running.started == NOT_YET_TIMED)
        running.started = clock();
    return clock() - running.started > pl7_program.tasks[running.task].watchdog;
}

bool pl7_poll(const char *place) {
    pl7_attention = 0;
    if (watchdog_has_run_out()) {
        pl7_halt_for(PL7_STOPPED_BY_WATCHDOG, place);
    } else if (running.task < PL7_FIRST_EVENT && !running.deferred_starts &&
               !pl7_only_mast_may_run()) {
        const pl7_time latched = pl7_now;
        const uint8_t starts = pl7_start_bits();
        latch_time();
        run_events();
        if (pl7_core.take_edges)
            follow_edges();
        if (running.task == PL7_MAST && pl7_core.due[PL7_FAST] <= pl7_now) {
            run_fast();
            ask_for_interrupt(pl7_core.due[PL7_FAST]);
        }
        /* The rest of this cycle must not take a request for the restart itself. */
        running.deferred_starts = pl7_start_bits() & (uint8_t)~starts;
        set_start_bits(starts);
        const bool time_moved = pl7_now != latched;
        pl7_now = latched;
        if (time_moved && pl7_core.tracks_clock)
            pl7_update_clock_objects();
    }
    return pl7_core.mode == PL7_HALT;
}
