/* FTON, FTOF, FTP and FPULSOR, whose whole state is one double word. */
#include "library/operands.h"

#include <pl7/drifts.h>

typedef enum Phase { IDLE, RUNNING, FINISHED, ARMED } Phase;

enum { PHASE_SHIFT = 30, VALUE_MASK = (1 << PHASE_SHIFT) - 1, MS_A_TICK = 10 };
_Static_assert(RUNNING << PHASE_SHIFT == PL7_TIMER_RUNS, "a scenario must know a running timer");

/* While it runs, the state holds the low bits of the starting time, so no rounding adds up from
 * scan to scan. Afterwards it holds the final ET, so the wrapping of those bits cannot revive it.
 */
typedef struct Timer {
    Phase phase;
    uint32_t value;
} Timer;

static Timer load(const pl7_dword *state) {
    return (Timer){(Phase)((uint32_t)*state >> PHASE_SHIFT), (uint32_t)*state & VALUE_MASK};
}

static void save(pl7_dword *state, Timer timer) {
    *state = (int32_t)((uint32_t)timer.phase << PHASE_SHIFT | (timer.value & VALUE_MASK));
}

static Timer started(void) {
    pl7_hint_at_timer(pl7_now);
    return (Timer){RUNNING, (uint32_t)pl7_now};
}

static int32_t time_running(Timer timer) {
    return (int32_t)(((uint32_t)pl7_now - timer.value) & VALUE_MASK);
}

static void hint_at_tick(Timer timer, int32_t tick) {
    if (timer.phase == RUNNING)
        pl7_hint_at_timer(pl7_now - time_running(timer) + (pl7_time)tick * MS_A_TICK);
}

static int32_t ticks_of(Timer timer) {
    if (timer.phase == RUNNING)
        return time_running(timer) / MS_A_TICK;
    return timer.phase == FINISHED ? (int32_t)timer.value : 0;
}

static Timer advanced(Timer timer, int16_t preset) {
    hint_at_tick(timer, preset);
    if (timer.phase == RUNNING && ticks_of(timer) >= preset)
        return (Timer){FINISHED, (uint32_t)not_negative(preset)};
    return timer;
}

void pl7_fton(uint8_t enable, int16_t preset, uint8_t *output, int16_t *elapsed, pl7_dword *state) {
    Timer timer = load(state);
    if (!enable)
        timer = (Timer){IDLE, 0};
    else if (timer.phase == IDLE || timer.phase == ARMED)
        timer = started();
    timer = advanced(timer, preset);
    *output = timer.phase == FINISHED;
    *elapsed = (int16_t)ticks_of(timer);
    save(state, timer);
}

void pl7_ftof(uint8_t enable, int16_t preset, uint8_t *output, int16_t *elapsed, pl7_dword *state) {
    Timer timer = load(state);
    if (enable)
        timer = (Timer){ARMED, 0};
    else if (timer.phase == ARMED)
        timer = started();
    timer = advanced(timer, preset);
    *output = timer.phase == ARMED || timer.phase == RUNNING;
    *elapsed = (int16_t)ticks_of(timer);
    save(state, timer);
}

void pl7_ftp(uint8_t enable, int16_t preset, uint8_t *output, int16_t *elapsed, pl7_dword *state) {
    Timer timer = load(state);
    if (enable && timer.phase == IDLE)
        timer = started();
    timer = advanced(timer, preset);
    if (!enable && timer.phase != RUNNING)
        timer = (Timer){IDLE, 0};
    *output = timer.phase == RUNNING;
    *elapsed = (int16_t)ticks_of(timer);
    save(state, timer);
}

void pl7_fpulsor(uint8_t enable, int16_t on_time, int16_t off_time, uint8_t *output,
                 int16_t *elapsed, pl7_dword *state) {
    const int32_t period = least(not_negative(on_time) + not_negative(off_time), INT16_MAX);
    Timer timer = load(state);
    hint_at_tick(timer, ticks_of(timer) < off_time ? least(off_time, period) : period);
    if (!enable || period == 0)
        timer = (Timer){IDLE, 0};
    else if (timer.phase != RUNNING)
        timer = started();
    else if (ticks_of(timer) >= period) /* moving the start by whole periods avoids any drift */
        timer.value += (uint32_t)(ticks_of(timer) / period * period * MS_A_TICK);
    *output = timer.phase == RUNNING && ticks_of(timer) >= off_time;
    *elapsed = (int16_t)ticks_of(timer);
    save(state, timer);
}
