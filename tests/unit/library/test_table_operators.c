/* Table operators against the scalar operations, on tables that overlap in every way. */
#include "support.h"

enum { AREA = 400, ROUNDS = 1500 };

/* Three tables in one area. */
typedef struct Layout {
    int32_t dest, count, a, a_count, b, b_count;
} Layout;

static Layout random_layout(void) {
    const int32_t spread = random_in(0, 1) ? 3 : AREA / 2;
    Layout layout;
    layout.dest = random_in(0, spread);
    layout.a = random_in(0, spread);
    layout.b = random_in(0, spread);
    layout.count = random_in(0, AREA / 2);
    layout.a_count = random_in(0, AREA / 2);
    layout.b_count = random_in(0, AREA / 2);
    return layout;
}

/* Faults are rare in some rounds, so that one that goes unflagged is not hidden by another. */
static int16_t any_w(int rarity) {
    return (int16_t)(random_in(0, rarity) ? random_in(1, 50) : wild_word(0));
}

static int32_t any_d(int rarity) {
    return random_in(0, rarity) ? random_in(1, 50) : wild_dword(0);
}

static float any_r(int rarity) {
    return random_in(0, rarity) ? (float)random_in(1, 999) / 7 : wild_real();
}

#define OVERFLOW_BIT (&pl7_system.S[PL7_S_OVERFLOW])

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types and parts of names */
#define CHECK_OPERATOR(name, K, T, expected_of_a_and_b)                                            \
    for (int round = 0; round < ROUNDS; round++) {                                                 \
        const int form = round % 3;                                                                \
        const int rarity = round % 2 ? 200 : 2;                                                    \
        const Layout at = random_layout();                                                         \
        T expected[AREA], actual[AREA];                                                            \
        for (int rank = 0; rank < AREA; rank++)                                                    \
            expected[rank] = actual[rank] = any_##K(rarity);                                       \
        const T scalar = any_##K(2);                                                               \
        const int32_t count = smaller(                                                             \
            at.count, smaller(form == 2 ? AREA : at.a_count, form == 1 ? AREA : at.b_count));      \
        for (int rank = 0; rank < count; rank++) {                                                 \
            const T a = form == 2 ? scalar : expected[at.a + rank];                                \
            const T b = form == 1 ? scalar : expected[at.b + rank];                                \
            expected[at.dest + rank] = (T)(expected_of_a_and_b);                                   \
        }                                                                                          \
        const int flags = take_flags();                                                            \
        T *dest = actual + at.dest;                                                                \
        if (form == 0)                                                                             \
            pl7_table_##name##_##K##_tt(dest, at.count, actual + at.a, at.a_count, actual + at.b,  \
                                        at.b_count);                                               \
        else if (form == 1)                                                                        \
            pl7_table_##name##_##K##_ts(dest, at.count, actual + at.a, at.a_count, scalar);        \
        else                                                                                       \
            pl7_table_##name##_##K##_st(dest, at.count, scalar, actual + at.b, at.b_count);        \
        assert_memory_equal(actual, expected, sizeof actual);                                      \
        assert_int_equal(take_flags(), flags);                                                     \
    }

#define CHECK_INTEGER_OPERATORS(K, T, width)                                                       \
    CHECK_OPERATOR(add, K, T, pl7_add_##width(a, b, OVERFLOW_BIT))                                 \
    CHECK_OPERATOR(subtract, K, T, pl7_subtract_##width(a, b, OVERFLOW_BIT))                       \
    CHECK_OPERATOR(multiply, K, T, pl7_multiply_##width(a, b, OVERFLOW_BIT))                       \
    CHECK_OPERATOR(divide, K, T, pl7_divide_##width(a, b, OVERFLOW_BIT))                           \
    CHECK_OPERATOR(remainder, K, T, pl7_remainder_##width(a, b, OVERFLOW_BIT))                     \
    CHECK_OPERATOR(and, K, T, (a & b))                                                             \
    CHECK_OPERATOR(or, K, T, (a | b))                                                              \
    CHECK_OPERATOR(xor, K, T, (a ^ b))
/* NOLINTEND(bugprone-macro-parentheses) */

TEST(word_operators_match_the_scalar_ones) {
    CHECK_INTEGER_OPERATORS(w, int16_t, word);
}

TEST(double_word_operators_match_the_scalar_ones) {
    CHECK_INTEGER_OPERATORS(d, int32_t, dword);
}

TEST(float_operators_match_the_scalar_ones) {
    CHECK_OPERATOR(add, r, float, pl7_add_real(pl7_operand(a), pl7_operand(b)));
    CHECK_OPERATOR(subtract, r, float, pl7_subtract_real(pl7_operand(a), pl7_operand(b)));
    CHECK_OPERATOR(multiply, r, float, pl7_multiply_real(pl7_operand(a), pl7_operand(b)));
    CHECK_OPERATOR(divide, r, float, pl7_divide_real(pl7_operand(a), pl7_operand(b)));
}

/* Words are divided as floats, which would first go wrong beside the largest multiples. */
TEST(word_division_is_exact_for_every_divisor) {
    for (int32_t divisor = INT16_MIN; divisor <= INT16_MAX; divisor++) {
        const int32_t multiple = divisor ? INT16_MAX / divisor * divisor : 0;
        const int16_t dividends[] = {INT16_MIN,
                                     INT16_MAX,
                                     (int16_t)multiple,
                                     (int16_t)(multiple - 1),
                                     (int16_t)-multiple,
                                     (int16_t)(1 - multiple),
                                     0,
                                     -1};
        int16_t quotients[COUNT_OF(dividends)];
        uint8_t overflow = 0;
        pl7_table_divide_w_ts(quotients, COUNT_OF(quotients), dividends, COUNT_OF(dividends),
                              (int16_t)divisor);
        for (int rank = 0; rank < COUNT_OF(dividends); rank++)
            assert_int_equal(quotients[rank],
                             pl7_divide_word(dividends[rank], (int16_t)divisor, &overflow));
        assert_int_equal(take_flags(), overflow * S18);
    }
}

TEST(fills_and_copies_work_at_odd_word_addresses) {
    _Alignas(4) int16_t words[8] = {0};
    pl7_table_fill_d(&PL7_DWORD_AT(words[1]), 3, 0x00020001);
    pl7_table_not_d(&PL7_DWORD_AT(words[3]), 2, &PL7_DWORD_AT(words[1]), 1);
    assert_memory_equal(words, ((int16_t[]){0, 1, 2, ~1, ~2, 1, 2, 0}), sizeof words);
    pl7_table_copy_w(words + 1, 7, words, 4);
    assert_memory_equal(words, ((int16_t[]){0, 0, 1, 2, ~1, 1, 2, 0}), sizeof words);
    pl7_table_fill_r(&PL7_REAL_AT(words[1]), 1, 1.0F);
    pl7_table_copy_r(&PL7_REAL_AT(words[3]), 2, &PL7_REAL_AT(words[1]), 3);
    assert_memory_equal(words, ((int16_t[]){0, 0, 0x3F80, 0, 0x3F80, 2, ~1, 0}), sizeof words);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(word_operators_match_the_scalar_ones),
        cmocka_unit_test(double_word_operators_match_the_scalar_ones),
        cmocka_unit_test(float_operators_match_the_scalar_ones),
        cmocka_unit_test(word_division_is_exact_for_every_divisor),
        cmocka_unit_test(fills_and_copies_work_at_odd_word_addresses),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
