/* PC3000's numbers as strings, against printf, strtoull and strtof. */
#include "fixtures.h"

static void integers_are_written_like_printf_and_read_back(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const uint32_t value = round % 2 ? random_udint() : (uint32_t)wild_integer();
        char wanted[16];
        pl7_text text;
        pl7_pc3000_dint_to_string(&text, (int32_t)value);
        snprintf(wanted, sizeof wanted, "%d", (int)value);
        assert_string_equal(string_of(&text), wanted);
        assert_int_equal(pl7_pc3000_string_to_dint(&text), (int32_t)value);

        pl7_pc3000_udint_to_hex_string(&text, value);
        snprintf(wanted, sizeof wanted, "%X", (unsigned)value);
        assert_string_equal(string_of(&text), wanted);

        pl7_pc3000_udint_to_oct_string(&text, value);
        snprintf(wanted, sizeof wanted, "%o", (unsigned)value);
        assert_string_equal(string_of(&text), wanted);

        pl7_pc3000_udint_to_bin_string(&text, value);
        assert_int_equal(strtoull(string_of(&text), NULL, 2), value);
        assert_true(text.bytes[0] == '1' || text.length == 1);
    }
}

static uint32_t read_by_libc(const pl7_text *text, int base) {
    const unsigned long long value = strtoull(string_of(text), NULL, base);
    return value > UINT32_MAX ? UINT32_MAX : (uint32_t)value;
}

static void integers_are_read_like_strtoull(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        pl7_text text = random_text(round % 2 ? "0011223789aAfFg \xC1" : "0101010101 7");
        assert_int_equal(pl7_pc3000_hex_string_to_udint(&text), read_by_libc(&text, 16));
        assert_int_equal(pl7_pc3000_oct_string_to_udint(&text), read_by_libc(&text, 8));
        assert_int_equal(pl7_pc3000_bin_string_to_udint(&text), read_by_libc(&text, 2));
        text = random_text("01234567890123456789+- ");
        const long long value = strtoll(string_of(&text), NULL, 10);
        assert_int_equal(pl7_pc3000_string_to_dint(&text), value > INT32_MAX   ? INT32_MAX
                                                           : value < INT32_MIN ? INT32_MIN
                                                                               : value);
    }
}

static void reals_are_written_like_printf(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        /* Sixteenths are exact, so they give ties. */
        const float value = round % 2 ? random_finite() : (float)(random_below(4000) - 2000) / 16;
        const int32_t decimals = round % 3 ? random_below(6) - 1 : wild_integer();
        char wanted[400];
        if (decimals < 0)
            snprintf(wanted, sizeof wanted, "%.0f", value);
        else
            snprintf(wanted, sizeof wanted, "%#.*f", decimals < 300 ? decimals : 300, value);
        char *start = wanted + (wanted[0] == '-' && strtod(wanted, NULL) == 0);
        start[255] = '\0';
        pl7_text text;
        pl7_pc3000_real_to_string(&text, value, decimals);
        assert_string_equal(string_of(&text), start);
    }
}

static void assert_read_like_strtof(const pl7_text *text) {
    assert_true(pl7_pc3000_string_to_real(text) == strtof(string_of(text), NULL));
}

static void reals_are_read_like_strtof(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const pl7_text text = random_text(round % 2 ? "0001234567899.-+" : "00000000000000000019.");
        assert_read_like_strtof(&text);
    }
}

static void a_far_digit_breaks_a_tie(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS / 10; round++) {
        const float below = random_finite();
        char middle[256];
        const int length =
            snprintf(middle, sizeof middle, "%.200f", ((double)below + nextafterf(below, 0)) / 2);
        assert_read_like_strtof(text_of(middle));
        middle[length - 1] = '1';
        assert_read_like_strtof(text_of(middle));
    }
}

static void reals_beyond_the_range_are_logged(void **state) {
    (void)state;
    pl7_text text;
    clear_log();
    pl7_pc3000_real_to_string(&text, -1e39, 2);
    assert_string_equal(string_of(&text), "-INF");
    assert_logged(502, 2);
    pl7_pc3000_real_to_string(&text, -NAN, 2);
    assert_string_equal(string_of(&text), "NAN");
    assert_logged(501, 2);
    assert_true(pl7_pc3000_string_to_real(text_of("1000000000000000000000000000000000000000")) ==
                INFINITY);
    assert_logged(502, 2);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers_are_written_like_printf_and_read_back),
        cmocka_unit_test(integers_are_read_like_strtoull),
        cmocka_unit_test(reals_are_written_like_printf),
        cmocka_unit_test(reals_are_read_like_strtof),
        cmocka_unit_test(a_far_digit_breaks_a_tie),
        cmocka_unit_test(reals_beyond_the_range_are_logged),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
