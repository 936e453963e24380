/* Timers, counters and registers under random inputs, against models that count as they go. */
#include "../library/support.h"

#include <pl7/blocks.h>

enum { RUNS = 200, STEPS = 2000, BASE = 10 };

TEST(timers_follow_a_millisecond_by_millisecond_model) {
    for (int run = 0; run < RUNS; run++) {
        const int16_t preset = (int16_t)random_in(1, 8);
        const int32_t length = preset * BASE;
        pl7_timer on = PL7_TIMER(PL7_TON, BASE, preset), off = PL7_TIMER(PL7_TOF, BASE, preset),
                  pulse = PL7_TIMER(PL7_TP, BASE, preset);
        int32_t high_for = 0, hold_left = 0, pulse_left = 0;
        bool in = false;
        for (pl7_now = 0; pl7_now < STEPS; pl7_now++) {
            if (random_in(0, 50) == 0) {
                in = !in;
                pulse_left = in && !pulse_left ? length : pulse_left;
                hold_left = length;
                high_for = 0;
            }
            pl7_timer_input(&on, in);
            pl7_timer_input(&off, in);
            pl7_timer_input(&pulse, in);
            assert_int_equal(pl7_timer_expired(&on), in && high_for >= length);
            assert_int_equal(pl7_timer_value(&on), in ? smaller(high_for / BASE, preset) : 0);
            assert_int_equal(pl7_timer_pending(&off), in || hold_left);
            assert_int_equal(pl7_timer_pending(&pulse), pulse_left > 0);
            high_for++;
            hold_left -= hold_left > 0;
            pulse_left -= pulse_left > 0;
        }
    }
}

TEST(a_counter_wraps_between_0_and_9999) {
    pl7_counter counter = PL7_COUNTER(2);
    for (int step = 0, position = 0; step < STEPS; step++) {
        const bool is_up = position < -3 || (position < 3 && random_in(0, 1));
        position += is_up ? 1 : -1;
        (is_up ? pl7_counter_up : pl7_counter_down)(&counter);
        assert_int_equal(counter.value, (position + 10000) % 10000);
        assert_int_equal(counter.done, position == 2);
        assert_int_equal(is_up ? counter.full : counter.empty, position == (is_up ? 0 : -1));
    }
}

TEST(a_register_is_a_stack_or_a_queue) {
    for (int run = 0; run < RUNS; run++) {
        const bool is_queue = run % 2;
        const uint8_t length = run < 2 ? PL7_REGISTER_WORDS : (uint8_t)random_in(1, 20);
        pl7_register block = PL7_REGISTER(is_queue ? PL7_FIFO : PL7_LIFO, length);
        int16_t kept[STEPS] = {0};
        int first = 0, end = 0;
        take_flags();
        for (int step = 0; step < STEPS; step++) {
            const bool puts = random_in(0, 9) < (step < STEPS / 2 ? 7 : 3);
            const bool is_refused = end - first == (puts ? length : 0);
            block.input = (int16_t)random_bits();
            (puts ? pl7_register_put : pl7_register_get)(&block);
            if (puts && !is_refused)
                kept[end++] = block.input;
            else if (!is_refused)
                assert_int_equal(block.output, is_queue ? kept[first++] : kept[--end]);
            assert_int_equal(take_flags(), is_refused ? S18 : 0);
            assert_int_equal(pl7_register_empty(&block), end == first);
            assert_int_equal(pl7_register_full(&block), end - first == length);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(timers_follow_a_millisecond_by_millisecond_model),
        cmocka_unit_test(a_counter_wraps_between_0_and_9999),
        cmocka_unit_test(a_register_is_a_stack_or_a_queue),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
