/* The accuracy of PC3000's elementary functions, against the C library's long double ones. */
#include "fixtures.h"

#include <float.h>

/* Nearly always the nearest double. Where long double is double, the reference has its own error.
 */
static void assert_close(double value, long double wanted) {
    const double nearest = (double)wanted;
    if (!isfinite(nearest)) {
        assert_true(value == nearest || (isnan(value) && isnan(nearest)));
        return;
    }
    const long double last_bit = nextafter(fabs(nearest), INFINITY) - fabs(nearest);
    const long double allowed = LDBL_MANT_DIG > DBL_MANT_DIG && isnormal(nearest) ? 0.55L : 2.0L;
    if (!(fabsl(value - wanted) <= allowed * last_bit))
        fail_msg("%a is not %La", value, wanted);
}

/* Any double at all, an everyday number, or one close to 1. */
static double random_argument(void) {
    const uint64_t high = random_bits();
    const uint64_t bits = high << 32 | random_bits();
    const double fraction = (double)(int64_t)bits * 0x1p-63;
    double any;
    memcpy(&any, &bits, sizeof any);
    switch (random_below(3)) {
    case 0: return any;
    case 1: return ldexp(fraction, random_below(14) - 3);
    default: return 1.0 + ldexp(fraction, -random_below(53));
    }
}

static void check_every_function(double x) {
    assert_close(pl7_pc3000_ln(x), logl(x));
    assert_close(pl7_pc3000_log10(x), log10l(x));
    assert_close(pl7_pc3000_exp(x), expl(x));
    assert_close(pl7_pc3000_sin(x), sinl(x));
    assert_close(pl7_pc3000_cos(x), cosl(x));
    assert_close(pl7_pc3000_tan(x), tanl(x));
    assert_close(pl7_pc3000_asin(x), asinl(x));
    assert_close(pl7_pc3000_acos(x), acosl(x));
    assert_close(pl7_pc3000_atan(x), atanl(x));
}

static void random_arguments_give_the_nearest_double(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const double x = random_argument();
        const double y = random_argument();
        check_every_function(x);
        assert_close(pl7_pc3000_power(fabs(x), y), powl(fabs(x), y));
    }
}

static void hard_arguments_give_the_nearest_double(void **state) {
    (void)state;
    /* The last is the double nearest to a multiple of a right angle. */
    static const double HARD[] = {0,
                                  0x1p-1074,
                                  DBL_MIN,
                                  0.785,
                                  1,
                                  709.78,
                                  709.79,
                                  745,
                                  DBL_MAX,
                                  INFINITY,
                                  0x1.6ac5b262ca1ffp849};
    for (size_t i = 0; i < sizeof HARD / sizeof *HARD; i++) {
        check_every_function(HARD[i]);
        check_every_function(-HARD[i]);
    }
    for (int right_angles = 1; right_angles < 1000; right_angles++)
        check_every_function(right_angles * acos(0));
    assert_true(pl7_pc3000_power(1, DBL_MAX) == 1);
}

static void whole_results_are_exact(void **state) {
    (void)state;
    for (int base = 2; base < 200; base++) {
        int64_t power = 1;
        for (int exponent = 0; power < (int64_t)1 << 53; exponent++, power *= base) {
            assert_true(pl7_pc3000_power(base, exponent) == (double)power);
            assert_true(base != 10 || pl7_pc3000_log10((double)power) == exponent);
        }
        assert_true(pl7_pc3000_power(base * base, 0.5) == base);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(random_arguments_give_the_nearest_double),
        cmocka_unit_test(hard_arguments_give_the_nearest_double),
        cmocka_unit_test(whole_results_are_exact),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
