/* The blocks that move a step at a time: %C, %R and %DR. */
#include "core/core.h"

static bool is_held_reset(const pl7_hold *hold) {
    return hold->reset_cycle == pl7_core.cycle;
}

/* Follows the wire of a pin, even during a reset, and says whether the pin acts. */
static bool pin_rises(uint8_t *previous, uint8_t in, const pl7_hold *hold) {
    if (in == PL7_UNWIRED)
        return false;
    const bool is_edge = in && !*previous;
    *previous = in;
    return is_edge && !is_held_reset(hold) && hold->preset_cycle != pl7_core.cycle;
}

/* A reset hides plain IL's inputs from the block, so an edge is still there when it ends. */
static bool rises(uint8_t *previous, uint8_t in, const pl7_hold *hold) {
    return !is_held_reset(hold) && pin_rises(previous, in, hold);
}

static void load_counter(pl7_counter *counter, int16_t value, bool is_done) {
    counter->value = value;
    counter->done = is_done;
    counter->empty = counter->full = 0;
}

static void count(pl7_counter *counter, int32_t step) {
    const int32_t next = counter->value + step;
    const bool is_full = step > 0 && next > PL7_MAX_PRESET, is_empty = step < 0 && next < 0;
    const int32_t wrapped = is_full ? 0 : PL7_MAX_PRESET;
    const int16_t value = (int16_t)(is_full || is_empty ? wrapped : next);
    load_counter(counter, value, value == counter->preset);
    counter->full = is_full;
    counter->empty = is_empty;
    pl7_hint_at_move(&counter->value, step > 0 ? PL7_RISE : PL7_FALL);
    if (is_full || is_empty) {
        pl7_raise(PL7_S_OVERFLOW);
        pl7_hint_at_setting(&counter->value);
    }
}

void pl7_counter_reset(pl7_counter *counter) {
    load_counter(counter, 0, false);
    pl7_hint_at_setting(&counter->value);
}

void pl7_counter_preset(pl7_counter *counter) {
    load_counter(counter, counter->preset, true);
    pl7_hint_at_setting(&counter->value);
}

void pl7_counter_up(pl7_counter *counter) {
    counter->up = 0;
    count(counter, 1);
}

void pl7_counter_down(pl7_counter *counter) {
    counter->down = 0;
    count(counter, -1);
}

void pl7_counter_reset_input(pl7_counter *counter, uint8_t in) {
    if (in) {
        pl7_counter_reset(counter);
        counter->hold.reset_cycle = pl7_core.cycle;
    }
}

void pl7_counter_preset_input(pl7_counter *counter, uint8_t in) {
    if (in && !is_held_reset(&counter->hold)) {
        pl7_counter_preset(counter);
        counter->hold.preset_cycle = pl7_core.cycle;
    }
}

void pl7_counter_up_input(pl7_counter *counter, uint8_t in) {
    if (rises(&counter->up, in, &counter->hold))
        count(counter, 1);
}

void pl7_counter_down_input(pl7_counter *counter, uint8_t in) {
    if (rises(&counter->down, in, &counter->hold))
        count(counter, -1);
}

void pl7_counter_both_inputs(pl7_counter *counter, uint8_t up, uint8_t down) {
    if (!is_held_reset(&counter->hold))
        pl7_counter_run(counter, 0, 0, up, down);
}

void pl7_counter_run(pl7_counter *counter, uint8_t reset, uint8_t preset, uint8_t up,
                     uint8_t down) {
    pl7_counter_reset_input(counter, reset);
    pl7_counter_preset_input(counter, preset);
    const int32_t step = (int32_t)pin_rises(&counter->up, up, &counter->hold) -
                         (int32_t)pin_rises(&counter->down, down, &counter->hold);
    if (step)
        count(counter, step);
}

static int16_t *stored_word(pl7_register *stack, int32_t rank) {
    return &stack->words[(stack->first + rank) % PL7_REGISTER_WORDS];
}

void pl7_register_reset(pl7_register *stack) {
    stack->count = stack->put = stack->get = 0;
}

void pl7_register_put(pl7_register *stack) {
    if (pl7_register_full(stack))
        pl7_raise(PL7_S_OVERFLOW);
    else
        *stored_word(stack, stack->count++) = stack->input;
}

void pl7_register_get(pl7_register *stack) {
    if (pl7_register_empty(stack)) {
        pl7_raise(PL7_S_OVERFLOW);
        return;
    }
    stack->count--;
    stack->output = *stored_word(stack, stack->mode == PL7_FIFO ? 0 : stack->count);
    if (stack->mode == PL7_FIFO)
        stack->first = (uint8_t)((stack->first + 1) % PL7_REGISTER_WORDS);
}

void pl7_register_reset_input(pl7_register *stack, uint8_t in) {
    if (in) {
        stack->count = 0;
        stack->hold.reset_cycle = pl7_core.cycle;
    }
}

void pl7_register_put_input(pl7_register *stack, uint8_t in) {
    if (rises(&stack->put, in, &stack->hold))
        pl7_register_put(stack);
}

void pl7_register_get_input(pl7_register *stack, uint8_t in) {
    if (rises(&stack->get, in, &stack->hold))
        pl7_register_get(stack);
}

void pl7_register_run(pl7_register *stack, uint8_t reset, uint8_t put, uint8_t get) {
    pl7_register_reset_input(stack, reset);
    if (pin_rises(&stack->put, put, &stack->hold))
        pl7_register_put(stack);
    if (pin_rises(&stack->get, get, &stack->hold))
        pl7_register_get(stack);
}

void pl7_drum_go_to(pl7_drum *drum, int16_t step) {
    if (step < 0 || step >= drum->length) {
        pl7_raise(PL7_S_OVERFLOW);
    } else if (step != drum->step) {
        drum->step = step;
        drum->since = pl7_now;
        drum->has_moved = 1;
    }
}

void pl7_drum_reset(pl7_drum *drum) {
    drum->up = 0;
    pl7_drum_go_to(drum, 0);
}

void pl7_drum_up(pl7_drum *drum) {
    drum->step = (int16_t)(drum->step + 1 < drum->length ? drum->step + 1 : 0);
    drum->since = pl7_now;
    drum->has_moved = 1;
}

void pl7_drum_reset_input(pl7_drum *drum, uint8_t in) {
    if (in) {
        pl7_drum_go_to(drum, 0);
        drum->hold.reset_cycle = pl7_core.cycle;
    }
}

void pl7_drum_up_input(pl7_drum *drum, uint8_t in) {
    if (rises(&drum->up, in, &drum->hold))
        pl7_drum_up(drum);
}

void pl7_drum_run(pl7_drum *drum, uint8_t reset, uint8_t up) {
    pl7_drum_reset_input(drum, reset);
    if (pin_rises(&drum->up, up, &drum->hold))
        pl7_drum_up(drum);
}

int16_t pl7_drum_value(const pl7_drum *drum) {
    if (pl7_now <= drum->since || drum->base <= 0)
        return 0;
    /* A restored time may be too far off to subtract. */
    if (drum->since <= pl7_now - (pl7_time)PL7_MAX_PRESET * drum->base)
        return PL7_MAX_PRESET;
    return (int16_t)((pl7_now - drum->since) / drum->base);
}
