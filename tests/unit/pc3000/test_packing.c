/* PC3000's packed strings and EI Bisync strings, against their bytes spelt out. */
#include "fixtures.h"

typedef struct Kind {
    void (*replace)(pl7_text *, const pl7_text *, int32_t, int32_t);
    int32_t (*extract)(const pl7_text *, int32_t);
    int64_t size;
    bool is_swapped, is_signed;
} Kind;

static const Kind KINDS[] = {
    {pl7_pc3000_rep_sint, pl7_pc3000_ext_sint, 1, false, true},
    {pl7_pc3000_rep_sint, pl7_pc3000_ext_usint, 1, false, false},
    {pl7_pc3000_rep_int, pl7_pc3000_ext_int, 2, false, true},
    {pl7_pc3000_rep_int, pl7_pc3000_ext_uint, 2, false, false},
    {pl7_pc3000_rep_int_x, pl7_pc3000_ext_int_x, 2, true, true},
    {pl7_pc3000_rep_int_x, pl7_pc3000_ext_uint_x, 2, true, false},
    {pl7_pc3000_rep_dint, pl7_pc3000_ext_dint, 4, false, true},
    {pl7_pc3000_rep_dint_x, pl7_pc3000_ext_dint_x, 4, true, true},
};

static void check_replacing(const Kind *kind, pl7_text text, int32_t index, int32_t value) {
    const int64_t start = index * kind->size;
    const int64_t end = start + kind->size;
    uint8_t wanted[255] = {0};
    const uint8_t old_length = text.length;
    memcpy(wanted, text.bytes, old_length);
    if (start < 0 || end > old_length)
        assert_int_equal(kind->extract(&text, index), 0);

    kind->replace(&text, &text, index, value);
    if (start < 0 || end > 255) {
        assert_int_equal(text.length, 0);
        return;
    }
    const uint8_t *low_first = (const uint8_t *)&value; /* every target is little-endian */
    for (int64_t i = 0; i < kind->size; i++)
        wanted[kind->is_swapped ? start + i : end - 1 - i] = low_first[i];
    assert_int_equal(text.length, end > old_length ? end : old_length);
    assert_memory_equal(text.bytes, wanted, text.length);

    const int64_t range = (int64_t)1 << 8 * kind->size;
    const int64_t kept = (uint32_t)value % range;
    assert_int_equal(kind->extract(&text, index),
                     kind->is_signed && kept >= range / 2 ? kept - range : kept);
}

static void an_element_changes_and_no_other_byte(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const int32_t index = wild_integer();
        const int32_t value = (int32_t)random_bits();
        check_replacing(&KINDS[round % (sizeof KINDS / sizeof *KINDS)], random_text(NULL), index,
                        value);
    }
}

static void bits_fill_each_byte_from_its_low_end(void **state) {
    (void)state;
    pl7_text text = {.length = 0};
    uint8_t wanted[255] = {0};
    for (int round = 0; round < ROUNDS; round++) {
        const int32_t index = round ? random_below(2040) : 2039;
        const uint8_t bit = (uint8_t)random_below(2);
        wanted[index / 8] = (uint8_t)((wanted[index / 8] & ~(1 << index % 8)) | bit << index % 8);
        pl7_pc3000_rep_bool(&text, &text, index, bit);
        assert_int_equal(pl7_pc3000_ext_bool(&text, index), bit);
        assert_int_equal(text.length, 255);
        assert_memory_equal(text.bytes, wanted, 255);
    }
    static const int32_t OUTSIDE[] = {INT32_MIN, -7, -1, 2040, INT32_MAX};
    memset(text.bytes, 0xFF, sizeof text.bytes);
    for (size_t i = 0; i < sizeof OUTSIDE / sizeof *OUTSIDE; i++) {
        pl7_text result = text;
        pl7_pc3000_rep_bool(&result, &text, OUTSIDE[i], 1);
        assert_int_equal(result.length, 0);
        assert_false(pl7_pc3000_ext_bool(&text, OUTSIDE[i]));
    }
}

static void reals_and_udints_keep_their_bits(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const float value = random_finite();
        const uint32_t bits = pl7_real_bits(value);
        const int32_t index = random_below(63);
        pl7_text text = {.length = 0};
        pl7_pc3000_rep_real(&text, &text, index, value);
        assert_int_equal(pl7_pc3000_ext_udint(&text, index), bits);
        assert_int_equal(pl7_pc3000_ext_udint_x(&text, index), __builtin_bswap32(bits));
        pl7_pc3000_rep_udint(&text, &text, index, bits ^ 0x80000000U);
        assert_true(pl7_pc3000_ext_real(&text, index) == -value);
        pl7_pc3000_rep_udint_x(&text, &text, index, __builtin_bswap32(bits));
        assert_true(pl7_pc3000_ext_real(&text, index) == value);
    }
}

static void bisync_sends_six_bits_a_character(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const float value = round % 2 ? random_finite() : (float)(random_below(200) - 100);
        const uint64_t padded = (uint64_t)pl7_real_bits(value) << 4;
        char wanted[8] = "@";
        for (int group = 0; group < 6; group++)
            wanted[1 + group] = (char)(64 + (padded >> (30 - 6 * group) & 63));
        assert_true(pl7_pc3000_ieee_string_to_real(text_of(wanted)) == value);
        for (int last = 6; last > 0 && wanted[last] == '@'; last--)
            wanted[last] = '\0';
        pl7_text text;
        pl7_pc3000_real_to_ieee_string(&text, value);
        assert_string_equal(string_of(&text), wanted);
        assert_true(pl7_pc3000_ieee_string_to_real(&text) == value);
    }
}

static void every_nan_comes_out_the_same(void **state) {
    (void)state;
    const double packed = pl7_pc3000_ext_real(text_of("\xFF\x81\x02\x03"), 0);
    const double sent = pl7_pc3000_ieee_string_to_real(text_of("@\x7F\x7F\x7F"));
    assert_int_equal(pl7_real_bits((float)packed), 0x7FC00000);
    assert_int_equal(pl7_real_bits((float)sent), 0x7FC00000);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(an_element_changes_and_no_other_byte),
        cmocka_unit_test(bits_fill_each_byte_from_its_low_end),
        cmocka_unit_test(reals_and_udints_keep_their_bits),
        cmocka_unit_test(bisync_sends_six_bits_a_character),
        cmocka_unit_test(every_nan_comes_out_the_same),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
