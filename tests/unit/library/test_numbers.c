/* Float functions, numeric conversions and the Orphee shifts, against slower ways to the result. */
#include "support.h"

#include <math.h>

static const uint32_t THE_NAN = 0x7FC00000;
static const long double PI = 3.14159265358979323846264338L;

static float random_real(float lowest, float highest) {
    return lowest + (highest - lowest) * ((float)random_bits() / 0x1p32F);
}

static void expect_near(float actual, long double exact) {
    assert_true(fabsl(actual - exact) <= fabsl(exact) * 0x1.01p-24L + 1e-10L);
    assert_int_equal(take_flags(), 0);
}

TEST(float_functions_are_within_half_a_bit) {
    for (int round = 0; round < 20000; round++) {
        const float angle = random_real(-12867, 12867);
        const float positive = round % 2 ? random_real(1.02F, 80) : random_real(0.02F, 0.98F);
        const float ratio = random_real(0.02F, 0.99F);
        expect_near(pl7_sin(angle), sinl(angle));
        expect_near(pl7_cos(angle), cosl(angle));
        expect_near(pl7_tan(angle), tanl(angle));
        expect_near(pl7_atan(angle), atanl(angle));
        expect_near(pl7_asin(ratio), asinl(ratio));
        expect_near(pl7_acos(-ratio), acosl(-ratio));
        expect_near(pl7_log(positive), log10l(positive));
        expect_near(pl7_ln(positive), logl(positive));
        expect_near(pl7_exp(positive), expl(positive));
        expect_near(pl7_sqrt_real(positive), sqrtl(positive));
        expect_near(pl7_expt(positive, ratio), powl(positive, ratio));
        expect_near(pl7_deg_to_rad(angle), (angle - 360 * floorl(angle / 360.0L)) * PI / 180);
        expect_near(pl7_rad_to_deg(angle), (angle / (2 * PI) - floorl(angle / (2 * PI))) * 360);
    }
}

static void expect_flagged_if_abnormal(float result) {
    const int flags = take_flags();
    assert_int_not_equal(fpclassify(result), FP_SUBNORMAL);
    assert_int_equal(!(flags & S18), !(flags & 0xFF));
    assert_int_equal(!isnan(result), !(flags & PL7_FLOAT_INVALID));
    assert_int_equal(!isinf(result), !(flags & (PL7_FLOAT_OVERFLOW | PL7_FLOAT_ZERO_DIVISOR)));
    if (isnan(result))
        assert_int_equal(pl7_real_bits(result), THE_NAN);
}

TEST(every_abnormal_result_is_flagged) {
    static float (*const FUNCTIONS[])(float) = {pl7_log,  pl7_ln,         pl7_exp,       pl7_sin,
                                                pl7_cos,  pl7_tan,        pl7_asin,      pl7_acos,
                                                pl7_atan, pl7_deg_to_rad, pl7_rad_to_deg};
    for (int round = 0; round < 20000; round++) {
        for (int rank = 0; rank < COUNT_OF(FUNCTIONS); rank++)
            expect_flagged_if_abnormal(FUNCTIONS[rank](wild_real()));
        expect_flagged_if_abnormal(pl7_sqrt_real(wild_real()));
        const float base = wild_real();
        expect_flagged_if_abnormal(pl7_expt(base, wild_real()));
    }
}

static void expect_saturated(int32_t actual, double exact, double highest) {
    const double bounded = isnan(exact) ? 0 : fmax(fmin(exact, highest), -highest - 1);
    assert_int_equal(actual, (int32_t)bounded);
    assert_int_equal(take_flags() & S18, bounded == exact ? 0 : S18);
}

TEST(floats_round_to_even_and_saturate) {
    for (int32_t half = -70000; half < 70000; half++) {
        const float wild = wild_real();
        const float values[] = {(float)half / 2, 0x1p31F + (float)half, -0x1p31F + (float)half,
                                fpclassify(wild) == FP_SUBNORMAL ? 0 : wild};
        for (int rank = 0; rank < COUNT_OF(values); rank++) {
            expect_saturated(pl7_real_to_int(values[rank]), nearbyintf(values[rank]), INT16_MAX);
            expect_saturated(pl7_real_to_dint(values[rank]), nearbyintf(values[rank]), INT32_MAX);
            expect_saturated(pl7_trunc(values[rank]), truncf(values[rank]), INT32_MAX);
        }
    }
}

TEST(bcd_is_decimal_read_as_hexadecimal) {
    for (int round = 0; round < 50000; round++) {
        char text[16];
        const int32_t value = round < 40000 ? round : random_in(0, 99999999);
        snprintf(text, sizeof text, "%d", (int)value);
        const int32_t bcd = (int32_t)strtoul(text, NULL, 16);
        assert_int_equal(pl7_dint_to_dbcd(value), bcd);
        assert_int_equal(pl7_dbcd_to_dint(bcd), value);
        if (value <= 9999) {
            assert_int_equal(pl7_int_to_bcd((int16_t)value), (int16_t)bcd);
            assert_int_equal(pl7_bcd_to_int((int16_t)bcd), value);
        }
        if (value <= INT16_MAX)
            assert_int_equal(pl7_int_to_dbcd((int16_t)value), bcd);
        assert_int_equal(take_flags(), 0);
        assert_int_equal(pl7_dbcd_to_int(bcd), value <= INT16_MAX ? value : -1);
        assert_int_equal(take_flags(), value <= INT16_MAX ? 0 : S18);
    }
}

TEST(a_bad_bcd_gives_its_leftmost_bad_digit) {
    for (int round = 0; round < 20000; round++) {
        char text[16];
        const uint32_t bits = random_bits();
        snprintf(text, sizeof text, "%x", (unsigned)bits);
        const char *bad = strpbrk(text, "abcdef");
        assert_int_equal(pl7_dbcd_to_dint((int32_t)bits), bad ? *bad - 'a' + 10 : atol(text));
        assert_int_equal(take_flags(), bad ? S18 : 0);
    }
}

TEST(gray_code_and_halves_round_trip) {
    for (int32_t value = 0; value <= UINT16_MAX; value++) {
        const int32_t whole = (int32_t)random_bits();
        assert_int_equal(pl7_gray_to_int((int16_t)(value ^ value >> 1)), (int16_t)value);
        assert_int_equal(pl7_concatw(pl7_lw(whole), pl7_hw(whole)), whole);
    }
}

/* Kinds: 0 left, 1 right with zeros, 2 right with the sign. */
static void expect_shift(int kind, int width, uint32_t value, int places, uint32_t result,
                         uint32_t rest) {
    const uint32_t top = 1U << (width - 1);
    const bool is_valid = places >= 1 && places <= width;
    uint32_t fallen = 0;
    for (int step = 0; is_valid && step < places; step++) {
        fallen = kind == 0 ? fallen << 1 | !!(value & top) : fallen | (value & 1) << step;
        value = kind == 0 ? (value & ~top) << 1 : value >> 1 | (kind == 2 ? value & top : 0);
    }
    assert_int_equal(result, value);
    assert_int_equal(rest, fallen);
    assert_int_equal(take_flags(), is_valid ? 0 : S18);
}

TEST(shifts_equal_one_bit_at_a_time) {
    static pl7_word_shift *const WORDS[] = {pl7_wshl_rbit, pl7_wshrz_c, pl7_wshr_rbit};
    static pl7_dword_shift *const DWORDS[] = {pl7_dshl_rbit, pl7_dshrz_c, pl7_dshr_rbit};
    for (int round = 0; round < 30000; round++) {
        const int kind = round % 3;
        const uint32_t value = random_bits();
        const int16_t places = wild_word(32);
        int16_t word, word_rest;
        WORDS[kind]((int16_t)value, places, &word, &word_rest);
        expect_shift(kind, 16, (uint16_t)value, places, (uint16_t)word, (uint16_t)word_rest);
        int32_t dword, dword_rest;
        DWORDS[kind]((int32_t)value, places, &dword, &dword_rest);
        expect_shift(kind, 32, value, places, (uint32_t)dword, (uint32_t)dword_rest);
    }
}

TEST(rotations_undo_each_other) {
    for (int round = 0; round < 10000; round++) {
        const int32_t value = (int32_t)random_bits();
        const int16_t places = wild_word(32);
        assert_int_equal(pl7_rorw(pl7_rolw((int16_t)value, places), places), (int16_t)value);
        assert_int_equal(take_flags(), places > 0 && (int16_t)value < 0 ? S17 : 0);
        assert_int_equal(pl7_rold(pl7_rord(value, places), places), value);
        assert_int_equal(take_flags(), places > 0 && (value & 1) ? S17 : 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(float_functions_are_within_half_a_bit),
        cmocka_unit_test(every_abnormal_result_is_flagged),
        cmocka_unit_test(floats_round_to_even_and_saturate),
        cmocka_unit_test(bcd_is_decimal_read_as_hexadecimal),
        cmocka_unit_test(a_bad_bcd_gives_its_leftmost_bad_digit),
        cmocka_unit_test(gray_code_and_halves_round_trip),
        cmocka_unit_test(shifts_equal_one_bit_at_a_time),
        cmocka_unit_test(rotations_undo_each_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
