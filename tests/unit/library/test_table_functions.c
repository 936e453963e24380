/* Searches, totals, rotations and sorts, against naive loops and qsort. */
#include "support.h"

#include <math.h>

enum { LONGEST = 700, ROUNDS = 2000 };

/* The same numbers in each of the three kinds of table. */
typedef struct Tables {
    int32_t count;
    int16_t *w;
    int32_t *d;
    float *r;
} Tables;

static Tables tables_of(const int16_t *words, int32_t count) {
    static int32_t dwords[LONGEST];
    static float reals[LONGEST];
    for (int rank = 0; rank < count; rank++) {
        dwords[rank] = words[rank] * 65536;
        reals[rank] = (float)words[rank];
    }
    const size_t size = (size_t)count;
    return (Tables){count, exact_copy(words, size * 2), exact_copy(dwords, size * 4),
                    exact_copy(reals, size * 4)};
}

static void release(Tables tables) {
    free(tables.w);
    free(tables.d);
    free(tables.r);
}

static void expect_and_release(Tables actual, const int16_t *words) {
    const Tables expected = tables_of(words, actual.count);
    assert_memory_equal(actual.w, expected.w, (size_t)actual.count * 2);
    assert_memory_equal(actual.d, expected.d, (size_t)actual.count * 4);
    assert_memory_equal(actual.r, expected.r, (size_t)actual.count * 4);
    assert_int_equal(take_flags(), 0);
    release(expected);
    release(actual);
}

/* Includes the shapes that defeat a careless quicksort. */
static int32_t random_words(int16_t *words) {
    const int32_t count = random_in(1, random_in(0, 1) ? 40 : LONGEST);
    const int shape = random_in(0, 6);
    for (int rank = 0; rank < count; rank++) {
        const int32_t shapes[] = {
            (int16_t)random_bits(),      wild_word(100), random_in(0, 2), rank, -rank,
            smaller(rank, count - rank), rank % 17};
        words[rank] = (int16_t)shapes[shape];
    }
    return count;
}

/* `order` is the sign of element - value. */
static int first_rank(const int16_t *words, int32_t count, int first, int value, int order) {
    for (int rank = 0; rank < count; rank++)
        if (rank >= first && (words[rank] > value) - (words[rank] < value) == order)
            return rank;
    return -1;
}

TEST(searches_find_the_first_match) {
    for (int round = 0; round < ROUNDS; round++) {
        int16_t words[LONGEST] = {0};
        const int32_t count = random_words(words);
        const Tables tables = tables_of(words, count);
        const int16_t value = (int16_t)(round % 4 ? words[random_in(0, count - 1)] : wild_word(9));
        const int16_t first = wild_word(count);
        const int equal = first_rank(words, count, 0, value, 0);
        const int greater = first_rank(words, count, 0, value, 1);
        const int less = first_rank(words, count, 0, value, -1);
        const int later = first_rank(words, count, first, value, 0);
        assert_int_equal(pl7_find_eqw(tables.w, count, value), equal);
        assert_int_equal(pl7_find_gtw(tables.w, count, value), greater);
        assert_int_equal(pl7_find_ltw(tables.w, count, value), less);
        assert_int_equal(pl7_find_eqwp(tables.w, count, value, first), later);
        assert_int_equal(pl7_find_eqd(tables.d, count, value * 65536), equal);
        assert_int_equal(pl7_find_gtd(tables.d, count, value * 65536), greater);
        assert_int_equal(pl7_find_ltd(tables.d, count, value * 65536), less);
        assert_int_equal(pl7_find_eqdp(tables.d, count, value * 65536, first), later);
        assert_int_equal(pl7_find_eqr(tables.r, count, value), equal);
        assert_int_equal(pl7_find_gtr(tables.r, count, value), greater);
        assert_int_equal(pl7_find_ltr(tables.r, count, value), less);
        expect_and_release(tables, words);
    }
}

TEST(equal_finds_the_one_difference) {
    for (int round = 0; round < ROUNDS; round++) {
        int16_t words[LONGEST] = {0};
        const int32_t count = random_words(words);
        const Tables a = tables_of(words, count);
        const int32_t changed = random_in(0, count - 1);
        words[changed] ^= 1;
        const Tables b = tables_of(words, count);
        const int16_t first = wild_word(count);
        const int expected = first > count ? first : first > changed ? -1 : changed;
        assert_int_equal(pl7_equal_arw(a.w, count, b.w, count, first), expected);
        assert_int_equal(pl7_equal_ard(a.d, count, b.d, count, first), expected);
        assert_int_equal(pl7_equal_arr(a.r, count, b.r, count), changed);
        assert_int_equal(pl7_equal_arr(a.r, count, b.r, changed), -1);
        release(a);
        expect_and_release(b, words);
    }
}

TEST(totals_match_a_loop) {
    for (int round = 0; round < ROUNDS; round++) {
        int16_t words[LONGEST] = {0};
        const int32_t count = random_words(words);
        const Tables tables = tables_of(words, count);
        int32_t sum = 0, max = words[0], min = words[0], occurrences = 0;
        float real_sum = 0;
        for (int rank = 0; rank < count; rank++) {
            sum += words[rank];
            real_sum += (float)words[rank];
            max = words[rank] > max ? words[rank] : max;
            min = smaller(words[rank], min);
            occurrences += words[rank] == words[0];
        }
        assert_int_equal(pl7_sum_arw(tables.w, count), (int16_t)sum);
        assert_int_equal(take_flags(), sum == (int16_t)sum ? 0 : S18);
        assert_int_equal(pl7_sum_ard(tables.d, count), (int16_t)sum * 65536);
        assert_int_equal(take_flags(), sum == (int16_t)sum ? 0 : S18);
        assert_same_real(pl7_sum_arr(tables.r, count), real_sum);
        assert_int_equal(pl7_max_arw(tables.w, count), max);
        assert_int_equal(pl7_min_arw(tables.w, count), min);
        assert_int_equal(pl7_max_ard(tables.d, count), max * 65536);
        assert_int_equal(pl7_min_ard(tables.d, count), min * 65536);
        assert_same_real(pl7_max_arr(tables.r, count), (float)max);
        assert_same_real(pl7_min_arr(tables.r, count), (float)min);
        assert_int_equal(pl7_occur_arw(tables.w, count, words[0]), occurrences);
        assert_int_equal(pl7_occur_ard(tables.d, count, words[0] * 65536), occurrences);
        assert_int_equal(pl7_occur_arr(tables.r, count, words[0]), occurrences);
        expect_and_release(tables, words);
    }
}

TEST(a_denormal_element_is_zero_and_a_nan_matches_nothing) {
    enum { DENORMAL = S18 | PL7_FLOAT_DENORMAL };
    float table[100], other[100];
    for (int rank = 0; rank < 100; rank++)
        table[rank] = other[rank] = -1;
    table[40] = 0x1p-140F;
    other[40] = 0;
    assert_int_equal(pl7_find_eqr(table, 100, 0), 40);
    assert_int_equal(take_flags(), DENORMAL);
    assert_int_equal(pl7_find_gtr(table, 100, 0), -1);
    assert_int_equal(take_flags(), DENORMAL);
    assert_int_equal(pl7_equal_arr(other, 100, table, 100), -1);
    assert_int_equal(take_flags(), DENORMAL);
    assert_int_equal(pl7_occur_arr(table, 100, 0), 1);
    assert_int_equal(take_flags(), DENORMAL);
    assert_same_real(pl7_max_arr(table, 100), 0);
    assert_int_equal(take_flags(), DENORMAL);
    table[40] = -NAN;
    assert_int_equal(pl7_find_eqr(table, 100, NAN), -1);
    assert_int_equal(pl7_equal_arr(table, 100, table, 100), 40);
    assert_int_equal(pl7_real_bits(pl7_max_arr(table, 100)), 0x7FC00000);
    assert_int_equal(take_flags(), S18 | PL7_FLOAT_INVALID);
}

TEST(rotations_move_each_rank) {
    for (int round = 0; round < ROUNDS; round++) {
        int16_t words[LONGEST] = {0}, turned[LONGEST] = {0};
        const int32_t count = random_words(words);
        const int16_t places = wild_word(count);
        for (int rank = 0; rank < count; rank++)
            turned[places > 0 ? (rank + places) % count : rank] = words[rank];
        Tables tables = tables_of(words, count);
        pl7_rol_arw(places, tables.w, count);
        pl7_rol_ard(places, tables.d, count);
        pl7_rol_arr(places, tables.r, count);
        expect_and_release(tables, turned);
        tables = tables_of(turned, count);
        pl7_ror_arw(places, tables.w, count);
        pl7_ror_ard(places, tables.d, count);
        pl7_ror_arr(places, tables.r, count);
        expect_and_release(tables, words);
    }
}

static int ascending(const void *a, const void *b) {
    return *(const int16_t *)a - *(const int16_t *)b;
}

static int descending(const void *a, const void *b) {
    return ascending(b, a);
}

static void expect_sorts_as_qsort(int16_t *words, int32_t count, int16_t direction) {
    const Tables tables = tables_of(words, count);
    qsort(words, (size_t)count, sizeof *words, direction < 0 ? descending : ascending);
    pl7_sort_arw(direction, tables.w, count);
    pl7_sort_ard(direction, tables.d, count);
    pl7_sort_arr(direction, tables.r, count);
    expect_and_release(tables, words);
}

TEST(sorts_match_qsort) {
    for (int round = 0; round < ROUNDS; round++) {
        int16_t words[LONGEST] = {0};
        const int32_t count = random_words(words);
        expect_sorts_as_qsort(words, count, wild_word(0));
    }
}

/* Plays the sort's partitions, and puts the least value left wherever it looks for a pivot. */
TEST(the_worst_case_of_quicksort_is_sorted_by_the_heap) {
    int16_t words[LONGEST];
    int32_t origin[LONGEST];
    for (int rank = 0; rank < LONGEST; rank++) {
        words[rank] = (int16_t)random_in(1000, 9999);
        origin[rank] = rank;
    }
    int first = 0;
    for (int16_t value = 0; value < 100; value++) {
        const int quarter = (LONGEST - first) / 4;
        words[origin[first + quarter]] = words[origin[first + 2 * quarter]] = value;
        for (int pass = 0; pass < 2; pass++)
            for (int rank = first; rank < LONGEST; rank++) {
                const int32_t moved = origin[rank];
                origin[rank] = origin[first];
                origin[first] = moved;
                first += words[moved] < value + pass;
            }
    }
    expect_sorts_as_qsort(words, LONGEST, 1);
}

TEST(sorting_floats_keeps_their_bits_and_puts_nans_last) {
    for (int round = 0; round < ROUNDS; round++) {
        float table[50];
        uint32_t checksum = 0;
        for (int rank = 0; rank < COUNT_OF(table); rank++)
            checksum += pl7_real_bits(table[rank] = wild_real());
        pl7_sort_arr(1, table, COUNT_OF(table));
        for (int rank = 0; rank < COUNT_OF(table); rank++) {
            checksum -= pl7_real_bits(table[rank]);
            assert_true(rank == 0 || isnan(table[rank]) || table[rank - 1] <= table[rank]);
        }
        assert_int_equal(checksum, 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(searches_find_the_first_match),
        cmocka_unit_test(equal_finds_the_one_difference),
        cmocka_unit_test(totals_match_a_loop),
        cmocka_unit_test(a_denormal_element_is_zero_and_a_nan_matches_nothing),
        cmocka_unit_test(rotations_move_each_rank),
        cmocka_unit_test(sorts_match_qsort),
        cmocka_unit_test(the_worst_case_of_quicksort_is_sorted_by_the_heap),
        cmocka_unit_test(sorting_floats_keeps_their_bits_and_puts_nans_last),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
