/* The inline operations of generated code, against the same in wider arithmetic. */
#include "../library/support.h"

#include <pl7/integer.h>

#include <float.h>
#include <math.h>

enum { CASES = 200000 };

static void expect_wrapped(int64_t actual, const uint8_t *overflow, int64_t exact, int bits) {
    const int64_t half = INT64_C(1) << (bits - 1);
    const int64_t wrapped = ((exact + half) % (2 * half) + 2 * half) % (2 * half) - half;
    assert_int_equal(actual, wrapped);
    assert_int_equal(*overflow, wrapped != exact);
}

#define EXPECT_WRAPPED(call, exact, bits) overflow = 0, expect_wrapped(call, &overflow, exact, bits)

TEST(integers_wrap_and_flag) {
    uint8_t overflow;
    for (int rank = 0; rank < CASES; rank++) {
        const int16_t a = wild_word(200), b = wild_word(200);
        const int64_t c = wild_dword(50000), d = wild_dword(50000);
        EXPECT_WRAPPED(pl7_add_word(a, b, &overflow), a + b, 16);
        EXPECT_WRAPPED(pl7_subtract_word(a, b, &overflow), a - b, 16);
        EXPECT_WRAPPED(pl7_multiply_word(a, b, &overflow), a * b, 16);
        EXPECT_WRAPPED(pl7_abs_word(a, &overflow), abs(a), 16);
        EXPECT_WRAPPED(pl7_narrow_word(c, &overflow), c, 16);
        EXPECT_WRAPPED(pl7_add_dword(c, d, &overflow), c + d, 32);
        EXPECT_WRAPPED(pl7_multiply_dword(c, d, &overflow), c * d, 32);
        EXPECT_WRAPPED(pl7_negate_dword(c, &overflow), -c, 32);
        if (b && d) {
            EXPECT_WRAPPED(pl7_divide_word(a, b, &overflow), a / b, 16);
            EXPECT_WRAPPED(pl7_divide_dword(c, d, &overflow), c / d, 32);
            EXPECT_WRAPPED(pl7_remainder_dword(c, d, &overflow), c % d, 32);
        }
        if (c >= 0)
            EXPECT_WRAPPED(pl7_sqrt_dword(c, &overflow), (int64_t)sqrt((double)c), 32);
    }
}

TEST(undefined_results_are_zero_and_flagged) {
    uint8_t flags[3] = {0};
    assert_int_equal(pl7_divide_word(7, 0, &flags[0]), 0);
    assert_int_equal(pl7_remainder_dword(7, 0, &flags[1]), 0);
    assert_int_equal(pl7_sqrt_word(-1, &flags[2]), 0);
    assert_memory_equal(flags, "\1\1\1", 3);
}

TEST(shifts_equal_so_many_single_steps) {
    for (int rank = 0; rank < CASES / 40; rank++) {
        const int16_t value = (int16_t)random_bits();
        uint16_t left = value, right = value, round_left = value, round_right = value;
        for (int count = 1; count <= 40; count++) {
            uint8_t carry;
            assert_int_equal((uint16_t)pl7_shl_word(value, count, &carry), left * 2 % 65536);
            assert_int_equal(carry, left / 32768);
            assert_int_equal((uint16_t)pl7_shr_word(value, count, &carry), right / 2);
            assert_int_equal(carry, right % 2);
            left *= 2;
            right /= 2;
            round_left = round_left * 2 + round_left / 32768;
            round_right = round_right / 2 + round_right % 2 * 32768;
            assert_int_equal((uint16_t)pl7_rol_word(value, count, &carry), round_left);
            assert_int_equal(carry, round_left % 2);
            assert_int_equal((uint16_t)pl7_ror_word(value, count, &carry), round_right);
            assert_int_equal(carry, round_right / 32768);
        }
    }
}

/* A double has over twice a float's digits, so rounding it again gives the float result. */
static void expect_real(float actual, double exact, enum pl7_float_fault if_infinite) {
    const float rounded = (float)exact;
    const bool underflows = exact != 0 && fabsf(rounded) < FLT_MIN;
    const int fault = isnan(exact)     ? PL7_FLOAT_INVALID
                      : isinf(rounded) ? (int)if_infinite
                      : underflows     ? PL7_FLOAT_UNDERFLOW
                                       : 0;
    assert_same_real(actual, isnan(exact) ? NAN : underflows ? 0.0F : rounded);
    assert_int_equal(take_flags(), fault ? S18 | fault : 0);
}

static float operand(void) {
    const float stored = wild_real(), taken = pl7_operand(stored);
    const bool is_denormal = fpclassify(stored) == FP_SUBNORMAL;
    assert_same_real(taken, is_denormal ? 0.0F : stored);
    assert_int_equal(take_flags(), is_denormal ? S18 | PL7_FLOAT_DENORMAL : 0);
    return taken;
}

TEST(floats_round_once_and_flag) {
    for (int rank = 0; rank < CASES; rank++) {
        const float a = operand(), b = operand();
        expect_real(pl7_add_real(a, b), (double)a + b, PL7_FLOAT_OVERFLOW);
        expect_real(pl7_subtract_real(a, b), (double)a - b, PL7_FLOAT_OVERFLOW);
        expect_real(pl7_multiply_real(a, b), (double)a * b, PL7_FLOAT_OVERFLOW);
        expect_real(pl7_divide_real(a, b), (double)a / b,
                    b == 0 ? PL7_FLOAT_ZERO_DIVISOR : PL7_FLOAT_OVERFLOW);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_wrap_and_flag),
        cmocka_unit_test(undefined_results_are_zero_and_flagged),
        cmocka_unit_test(shifts_equal_so_many_single_steps),
        cmocka_unit_test(floats_round_once_and_flag),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
