/* The timed blocks: %TM, %T and %MN. */
#include <pl7/blocks.h>

enum { TIMER7_RESET, TIMER7_RUNNING, TIMER7_FROZEN };

static int16_t usable(int16_t preset) {
    return preset < 0 ? 0 : preset;
}

static pl7_time duration(int16_t preset, int32_t base) {
    return (pl7_time)usable(preset) * base;
}

static pl7_time time_left(pl7_time deadline) {
    return deadline > pl7_now ? deadline - pl7_now : 0;
}

/* A base that has begun is still to run, so that elapsed time is rounded down. */
static int16_t bases_left(pl7_time left, int32_t base) {
    return base <= 0 ? 0 : (int16_t)(((uint32_t)left + (uint32_t)base - 1) / (uint32_t)base);
}

static void launch(pl7_timer *timer) {
    timer->started_preset = usable(timer->preset);
    timer->deadline = pl7_now + duration(timer->preset, timer->base);
}

void pl7_timer_edge(pl7_timer *timer) {
    timer->in = !timer->in;
    if (timer->mode == PL7_TP) {
        if (timer->in && pl7_timer_expired(timer))
            launch(timer);
    } else if (timer->in == (timer->mode == PL7_TON)) {
        launch(timer);
    } else {
        timer->deadline = PL7_NEVER;
    }
}

static bool shows_a_value(const pl7_timer *timer) {
    return timer->mode == PL7_TP ? timer->in || pl7_timer_pending(timer)
                                 : timer->deadline != PL7_NEVER;
}

int16_t pl7_timer_value(const pl7_timer *timer) {
    if (!shows_a_value(timer))
        return 0;
    return usable(
        (int16_t)(timer->started_preset - bases_left(time_left(timer->deadline), timer->base)));
}

void pl7_timer_adjust(pl7_timer *timer, int16_t value) {
    if (shows_a_value(timer))
        timer->deadline =
            pl7_now + duration((int16_t)(timer->started_preset - usable(value)), timer->base);
}

static pl7_time timer7_left(const pl7_timer7 *timer) {
    switch (timer->state) {
    case TIMER7_RUNNING: return time_left(timer->deadline);
    case TIMER7_FROZEN: return timer->frozen_left;
    default: return duration(timer->preset, timer->base);
    }
}

void pl7_timer7_start(pl7_timer7 *timer) {
    if (timer->state != TIMER7_RUNNING) {
        timer->deadline = pl7_now + timer7_left(timer);
        timer->state = TIMER7_RUNNING;
    }
}

void pl7_timer7_stop(pl7_timer7 *timer) {
    timer->frozen_left = (int32_t)timer7_left(timer);
    timer->state = TIMER7_FROZEN;
}

void pl7_timer7_preset(pl7_timer7 *timer) {
    timer->state = TIMER7_RESET;
}

int16_t pl7_timer7_value(const pl7_timer7 *timer) {
    return bases_left(timer7_left(timer), timer->base);
}

uint8_t pl7_timer7_done(const pl7_timer7 *timer) {
    return timer->state == TIMER7_RUNNING && pl7_now >= timer->deadline;
}

uint8_t pl7_timer7_running(const pl7_timer7 *timer) {
    return timer->state == TIMER7_RUNNING && pl7_now < timer->deadline;
}

void pl7_monostable_start(pl7_monostable *monostable) {
    monostable->deadline = pl7_now + duration(monostable->preset, monostable->base);
    monostable->idle_value = 0;
}

void pl7_monostable_input(pl7_monostable *monostable, uint8_t in) {
    if (in && !monostable->in)
        pl7_monostable_start(monostable);
    monostable->in = in;
}

int16_t pl7_monostable_value(const pl7_monostable *monostable) {
    if (!pl7_monostable_running(monostable))
        return monostable->idle_value;
    return bases_left(time_left(monostable->deadline), monostable->base);
}
