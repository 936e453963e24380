/* The exact decimal conversions, against the C library's. */
#include "support.h"

#include "library/decimal.h"

#include <math.h>

static float random_magnitude(void) {
    return pl7_real_from_bits((uint32_t)random_in(1, 0x7F7FFFFF));
}

static pl7_decimal printed(double value, int32_t digits) {
    char text[160];
    snprintf(text, sizeof text, "%#.*e", digits - 1, value);
    pl7_decimal decimal = {.count = digits, .exponent = atoi(text + digits + 2) + 1};
    for (int32_t rank = 0; rank < digits; rank++)
        decimal.digits[rank] = (uint8_t)(text[rank + (rank > 0)] - '0');
    return decimal;
}

TEST(digits_and_rounding_match_printf) {
    for (int round = 0; round < 50000; round++) {
        const float value = round % 4 ? random_magnitude() : (float)random_in(1, 9999) / 16;
        const int32_t digits = round % 5 ? random_in(1, 9) : PL7_DECIMAL_DIGITS;
        pl7_decimal expected = printed(value, digits);
        while (expected.digits[expected.count - 1] == 0)
            expected.count--;
        pl7_decimal actual;
        pl7_decimal_from_real(&actual, -value);
        pl7_decimal_round(&actual, digits);
        assert_int_equal(actual.count, expected.count);
        assert_int_equal(actual.exponent, expected.exponent);
        assert_memory_equal(actual.digits, expected.digits, (size_t)actual.count);
    }
}

TEST(rounding_may_keep_no_digit) {
    static const struct {
        float value;
        int32_t kept;
        float result;
    } CASES[] = {{0.5F, 0, 0}, {0.75F, 0, 1}, {0.75F, -1, 0}, {0, 3, 0}, {0, -3, 0}, {96, 1, 100}};
    for (int rank = 0; rank < COUNT_OF(CASES); rank++) {
        pl7_decimal decimal;
        pl7_decimal_from_real(&decimal, CASES[rank].value);
        pl7_decimal_round(&decimal, CASES[rank].kept);
        assert_same_real(pl7_decimal_to_real(&decimal), CASES[rank].result);
    }
}

static void expect_as_strtof(const pl7_decimal *decimal) {
    char text[160] = "0.";
    for (int32_t rank = 0; rank < decimal->count; rank++)
        text[2 + rank] = (char)('0' + decimal->digits[rank]);
    snprintf(text + 2 + decimal->count, 16, "e%d", (int)decimal->exponent);
    assert_same_real(pl7_decimal_to_real(decimal), strtof(text, NULL));
}

TEST(any_digits_match_strtof) {
    for (int round = 0; round < 50000; round++) {
        pl7_decimal decimal = {.count = random_in(1, round % 2 ? 9 : PL7_DECIMAL_DIGITS),
                               .exponent = round % 64 ? random_in(-50, 42) : wild_dword(0)};
        for (int32_t rank = 0; rank < decimal.count; rank++)
            decimal.digits[rank] = (uint8_t)random_in(rank == 0, 9);
        expect_as_strtof(&decimal);
    }
}

TEST(midpoints_and_their_neighbours_match_strtof) {
    static const uint32_t LIMITS[] = {0, 1, 0x007FFFFF, 0x00800000, 0x7F7FFFFF};
    for (int round = 0; round < 20000; round++) {
        const float low =
            round < COUNT_OF(LIMITS) ? pl7_real_from_bits(LIMITS[round]) : random_magnitude();
        const double high = fmin(nextafterf(low, INFINITY), 0x1p128);
        pl7_decimal decimal = printed((low + high) / 2, PL7_DECIMAL_DIGITS);
        expect_as_strtof(&decimal);
        decimal.digits[PL7_DECIMAL_DIGITS - 1] = 1;
        expect_as_strtof(&decimal);
        decimal.count = random_in(10, 40);
        expect_as_strtof(&decimal);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(digits_and_rounding_match_printf),
        cmocka_unit_test(rounding_may_keep_no_digit),
        cmocka_unit_test(any_digits_match_strtof),
        cmocka_unit_test(midpoints_and_their_neighbours_match_strtof),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
