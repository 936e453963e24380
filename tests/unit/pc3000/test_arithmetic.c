/* PC3000's operators and numeric functions: their values, and the error that each fault logs. */
#include "fixtures.h"

#include <float.h>

static void assert_the_one_nan(double value) {
    uint64_t bits;
    memcpy(&bits, &value, sizeof bits);
    assert_int_equal(bits, 0x7FF8000000000000U);
}

static int64_t wild_operand(void) {
    const int32_t value = wild_integer();
    return random_below(2) ? (int64_t)value : (int64_t)(uint32_t)value;
}

static void integer_division_agrees_with_64_bits(void **state) {
    (void)state;
    clear_log();
    for (int round = 0; round < ROUNDS; round++) {
        const int64_t a = wild_operand();
        const int64_t b = wild_operand();
        assert_int_equal(pl7_pc3000_divide_integer(a, b), b ? (int32_t)(a / b) : 0);
        assert_int_equal(pl7_pc3000_modulo_integer(a, b), b ? (int32_t)(a % b) : 0);
        if (b == 0)
            assert_logged(550, 0);
        assert_int_equal(pl7_pc3000_log.count, 0);
    }
}

static void operators_tell_overflow_from_infinity_and_nan(void **state) {
    (void)state;
    clear_log();
    assert_true(pl7_pc3000_add(DBL_MAX, DBL_MAX) == INFINITY);
    assert_logged(502, 21);
    assert_true(pl7_pc3000_add(INFINITY, 1) == INFINITY);
    assert_logged(500, 21);
    assert_the_one_nan(pl7_pc3000_subtract(INFINITY, INFINITY));
    assert_logged(501, 22);
    assert_true(pl7_pc3000_multiply(-1e200, 1e200) == -INFINITY);
    assert_logged(502, 23);
    assert_true(pl7_pc3000_divide(-1, 0) == -INFINITY);
    assert_logged(500, 24);
    assert_true(pl7_pc3000_divide(1e200, 1e-200) == INFINITY);
    assert_logged(502, 24);
    assert_the_one_nan(pl7_pc3000_divide(0, 0));
    assert_logged(501, 24);
    assert_true(pl7_pc3000_multiply(1e-200, 1e-200) == 0);
    assert_int_equal(pl7_pc3000_log.count, 0);
    assert_memory_equal(&pl7_system, &(pl7_system_objects){.S = {0}}, sizeof pl7_system);
}

static void functions_log_their_own_operation(void **state) {
    (void)state;
    static const struct {
        double (*function)(double);
        double outside_domain;
        int operation;
    } CASES[] = {{pl7_pc3000_sqrt, -1, 25},       {pl7_pc3000_ln, -1, 26},
                 {pl7_pc3000_log10, -1, 27},      {pl7_pc3000_exp, -NAN, 28},
                 {pl7_pc3000_sin, INFINITY, 29},  {pl7_pc3000_cos, INFINITY, 30},
                 {pl7_pc3000_tan, -INFINITY, 31}, {pl7_pc3000_asin, 2, 32},
                 {pl7_pc3000_acos, -1.01, 33},    {pl7_pc3000_atan, NAN, 34}};
    clear_log();
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++) {
        assert_true(isfinite(CASES[i].function(1)));
        assert_the_one_nan(CASES[i].function(CASES[i].outside_domain));
        assert_logged(501, CASES[i].operation);
    }
    assert_true(pl7_pc3000_ln(0) == -INFINITY);
    assert_logged(500, 26);
    assert_true(pl7_pc3000_exp(710) == INFINITY);
    assert_logged(502, 28);
    assert_the_one_nan(pl7_pc3000_modulus(1, 0));
    assert_logged(501, 35);
}

static void a_power_is_the_exponential_of_a_logarithm(void **state) {
    (void)state;
    static const double VALUES[] = {-INFINITY, -3, -1, -0.0, 0, 0.5, 1, 2, 7.25, INFINITY, NAN};
    enum { COUNT = sizeof VALUES / sizeof *VALUES };
    for (int i = 0; i < COUNT * COUNT; i++) {
        const double base = VALUES[i / COUNT];
        const double exponent = VALUES[i % COUNT];
        const double wanted = exp(exponent * log(base));
        clear_log();
        const double power = pl7_pc3000_power(base, exponent);
        if (isnan(wanted))
            assert_the_one_nan(power);
        else
            assert_true(power == wanted || fabs(power / wanted - 1) < 1e-14);
        if (!isfinite(wanted))
            assert_logged(isnan(wanted) ? 501 : 500, 36);
        assert_int_equal(pl7_pc3000_log.count, 0);
    }
    assert_true(pl7_pc3000_power(10, 400) == INFINITY);
    assert_logged(502, 36);
}

static void storing_a_single_logs_what_is_not_finite(void **state) {
    (void)state;
    clear_log();
    assert_true(pl7_pc3000_to_single(FLT_MAX) == FLT_MAX);
    assert_true(pl7_pc3000_to_single(-1e39) == -INFINITY);
    assert_logged(502, 2);
    assert_true(pl7_pc3000_to_single(INFINITY) == INFINITY);
    assert_logged(500, 2);
    assert_int_equal(pl7_real_bits(pl7_pc3000_to_single(-NAN)), 0x7FC00000);
    assert_logged(501, 2);
}

static void storing_an_integer_truncates_and_saturates(void **state) {
    (void)state;
    clear_log();
    assert_int_equal(pl7_pc3000_to_dint(2147483647.9), INT32_MAX);
    assert_int_equal(pl7_pc3000_to_dint(-2147483648.9), INT32_MIN);
    assert_int_equal(pl7_pc3000_to_udint(4294967295.9), UINT32_MAX);
    assert_int_equal(pl7_pc3000_to_udint(-0.9), 0);
    assert_int_equal(pl7_pc3000_real_to_dint(0.49999999999999994), 0);
    assert_int_equal(pl7_pc3000_log.count, 0);
    assert_int_equal(pl7_pc3000_to_dint(2147483648.0), INT32_MAX);
    assert_logged(502, 1);
    assert_int_equal(pl7_pc3000_real_to_dint(-2147483648.5), INT32_MIN);
    assert_logged(502, 1);
    assert_int_equal(pl7_pc3000_to_udint(-1), 0);
    assert_logged(502, 1);
    assert_int_equal(pl7_pc3000_to_udint(INFINITY), UINT32_MAX);
    assert_logged(502, 1);
    assert_int_equal(pl7_pc3000_to_dint(NAN), 0);
    assert_logged(501, 1);
    assert_int_equal(pl7_pc3000_abs_dint(INT32_MIN), INT32_MIN);
}

static void one_bit_changes_and_no_other(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const int32_t value = (int32_t)random_bits();
        const int32_t number = wild_integer();
        const uint8_t bit = (uint8_t)random_below(2);
        const int32_t changed = pl7_pc3000_set_bit_in_dint(value, number, bit);
        for (int32_t i = 0; i < 32; i++)
            assert_int_equal(pl7_pc3000_get_bit_from_dint(changed, i),
                             i == number ? bit : (uint32_t)value >> i & 1);
        if (number < 0 || number > 31)
            assert_false(pl7_pc3000_get_bit_from_dint(-1, number));
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integer_division_agrees_with_64_bits),
        cmocka_unit_test(operators_tell_overflow_from_infinity_and_nan),
        cmocka_unit_test(functions_log_their_own_operation),
        cmocka_unit_test(a_power_is_the_exponential_of_a_logarithm),
        cmocka_unit_test(storing_a_single_logs_what_is_not_finite),
        cmocka_unit_test(storing_an_integer_truncates_and_saturates),
        cmocka_unit_test(one_bit_changes_and_no_other),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
