/* The timing functions and SCOUNT, against models that keep their state in wide variables. */
#include "support.h"

enum { RUNS = 300, SCANS = 1000 };

static const pl7_time PRIV_WRAPS = INT64_C(1) << 30;

/* Each run starts just before a multiple of 2^30 ms, and has its own longest scan. */
static int32_t start_run(void) {
    pl7_now = PRIV_WRAPS * random_in(1, 5000);
    pl7_now -= random_in(0, 2000);
    return 1 << random_in(0, 9);
}

static void expect_call(pl7_delay_function *function, bool enable, int16_t preset, int32_t *priv,
                        bool output, int64_t ticks) {
    uint8_t actual_output = random_bits() & 1;
    int16_t elapsed = (int16_t)random_bits();
    function(enable, preset, &actual_output, &elapsed, priv);
    assert_int_equal(actual_output, output);
    assert_int_equal(elapsed, ticks < preset ? ticks : preset);
}

TEST(delays_are_exact_for_any_scan_period) {
    for (int run = 0; run < RUNS; run++) {
        const int32_t longest_scan = start_run();
        const int16_t preset = (int16_t)random_in(0, 60);
        int32_t on = 0, off = 0, pulse = 0;
        pl7_time changed = 0, fired = 0;
        bool enable = false, was_pulsing = false;
        for (int scan = 0; scan < SCANS; scan++, pl7_now += random_in(0, longest_scan)) {
            if (random_in(0, 20) == 0) {
                enable = !enable;
                changed = pl7_now;
                if (enable && !was_pulsing)
                    fired = pl7_now;
            }
            const int64_t ticks = (pl7_now - changed) / 10, pulse_ticks = (pl7_now - fired) / 10;
            was_pulsing = pulse_ticks < preset;
            expect_call(pl7_fton, enable, preset, &on, enable && ticks >= preset,
                        enable ? ticks : 0);
            expect_call(pl7_ftof, enable, preset, &off, enable || ticks < preset,
                        enable || !changed ? 0 : ticks);
            expect_call(pl7_ftp, enable, preset, &pulse, was_pulsing,
                        enable || was_pulsing ? pulse_ticks : 0);
        }
    }
}

TEST(a_finished_delay_stays_finished) {
    int32_t priv = 0;
    pl7_now = 7;
    expect_call(pl7_fton, true, INT16_MAX, &priv, false, 0);
    pl7_now += 327669;
    expect_call(pl7_fton, true, INT16_MAX, &priv, false, INT16_MAX - 1);
    pl7_now += 1;
    expect_call(pl7_fton, true, INT16_MAX, &priv, true, INT16_MAX);
    for (pl7_now = 7 + PRIV_WRAPS; pl7_now < 100 * PRIV_WRAPS; pl7_now += PRIV_WRAPS)
        expect_call(pl7_fton, true, INT16_MAX, &priv, true, INT16_MAX);
}

TEST(the_pulse_generator_never_drifts) {
    for (int run = 0; run < RUNS; run++) {
        const int32_t longest_scan = start_run() << run % 16;
        const int16_t on = (int16_t)random_in(1, 40), off = (int16_t)random_in(0, 40);
        const pl7_time start = pl7_now;
        int32_t priv = 0;
        for (int scan = 0; scan < SCANS; scan++, pl7_now += random_in(0, longest_scan)) {
            uint8_t output;
            int16_t elapsed = (int16_t)random_bits();
            pl7_fpulsor(true, on, off, &output, &elapsed, &priv);
            assert_int_equal(elapsed, (pl7_now - start) / 10 % (on + off));
            assert_int_equal(output, elapsed >= off);
        }
    }
}

TEST(one_idle_call_recovers_from_any_priv) {
    for (int round = 0; round < 20000; round++) {
        int32_t priv = (int32_t)random_bits();
        const int16_t on = wild_word(0), off = wild_word(0);
        uint8_t output;
        int16_t elapsed;
        pl7_fpulsor(true, on, off, &output, &elapsed, &priv);
        assert_in_range(elapsed, 0, INT16_MAX);
        pl7_fpulsor(false, on, off, &output, &elapsed, &priv);
        assert_true(output == 0 && elapsed == 0 && priv == 0);
        priv = (int32_t)random_bits();
        pl7_fton(false, on, &output, &elapsed, &priv);
        assert_true(output == 0 && elapsed == 0 && priv == 0);
    }
}

TEST(scount_counts_edges_and_places_the_value) {
    for (int run = 0; run < RUNS; run++) {
        const int16_t preset = (int16_t)random_in(-2, 8), min = wild_word(6), max = wild_word(6);
        const int low = min < 0 ? 0 : min, high = max < 1 ? 1 : max;
        int16_t value = 0, memory = 0;
        int expected = 0;
        bool was_up = false, was_down = false;
        for (int scan = 0; scan < SCANS; scan++) {
            const bool enable = random_in(0, 50), up = random_in(0, 1), down = random_in(0, 1);
            uint8_t at_min, at_max;
            pl7_scount(enable, preset, up, down, min, max, &at_min, &at_max, &value, &memory);
            expected += (up && !was_up) - (down && !was_down);
            if (!enable)
                expected = preset < 0 ? 0 : preset;
            was_up = enable && up;
            was_down = enable && down;
            assert_int_equal(value, expected);
            assert_int_equal(memory, was_up + 2 * was_down);
            assert_int_equal(at_max, enable && value >= high);
            assert_int_equal(at_min, enable && (high > low ? value <= low : value < high));
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(delays_are_exact_for_any_scan_period),
        cmocka_unit_test(a_finished_delay_stays_finished),
        cmocka_unit_test(the_pulse_generator_never_drifts),
        cmocka_unit_test(one_idle_call_recovers_from_any_priv),
        cmocka_unit_test(scount_counts_edges_and_places_the_value),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
