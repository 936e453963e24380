/* Tables of bits, against one write at a time. */
#include "support.h"

enum { AREA = 200, ROUNDS = 20000 };

typedef struct Bits {
    uint8_t value[AREA], history[AREA];
} Bits;

static Bits random_area(void) {
    Bits bits;
    for (int rank = 0; rank < AREA; rank++) {
        bits.value[rank] = random_bits() & 1;
        bits.history[rank] = random_bits() & 1;
    }
    return bits;
}

TEST(logic_reads_its_operands_before_it_writes) {
    static pl7_bit_operator *const BINARY[] = {pl7_and_arx, pl7_or_arx, pl7_xor_arx};
    for (int round = 0; round < ROUNDS; round++) {
        const int kind = round % 5;
        const bool has_history = round % 2;
        const Bits before = random_area();
        Bits expected = before, actual = before;
        const int dest = random_in(0, 100), a = random_in(0, 100), b = random_in(0, 100);
        const int count = random_in(0, 100), a_count = random_in(0, 100),
                  b_count = kind < 3 ? random_in(0, 100) : 100;
        for (int rank = 0; rank < smaller(count, smaller(a_count, b_count)); rank++) {
            const bool x = before.value[a + rank], y = before.value[b + rank];
            const uint8_t results[] = {x && y, x || y, x != y, !x, x};
            pl7_write_bit(expected.value, has_history ? expected.history : NULL, dest + rank,
                          results[kind]);
        }
        uint8_t *bits = actual.value;
        uint8_t *history = has_history ? actual.history + dest : NULL;
        if (kind < 3)
            BINARY[kind](bits + dest, history, count, bits + a, a_count, bits + b, b_count);
        else
            (kind == 3 ? pl7_not_arx : pl7_copy_bit)(bits + dest, history, count, bits + a,
                                                     a_count);
        assert_memory_equal(&actual, &expected, sizeof actual);
    }
}

typedef struct Transfer {
    int width, word_count, bit_count;
    int16_t first_word, first_bit, wanted;
    uint32_t words[4];
} Transfer;

static Transfer random_transfer(int usually_wanted) {
    Transfer transfer;
    transfer.width = 16 << random_in(0, 1);
    transfer.word_count = random_in(1, 4);
    transfer.bit_count = random_in(1, AREA);
    transfer.first_word = wild_word(2);
    transfer.first_bit = wild_word(transfer.bit_count / 2);
    transfer.wanted = wild_word(usually_wanted);
    for (int rank = 0; rank < 4; rank++)
        transfer.words[rank] = random_bits();
    return transfer;
}

TEST(packing_changes_only_the_bits_it_copies) {
    for (int round = 0; round < ROUNDS; round++) {
        Transfer t = random_transfer(128);
        const Bits area = random_area();
        uint8_t *bits = exact_copy(area.value, (size_t)t.bit_count);
        const size_t size = (size_t)(t.word_count * t.width / 8);
        void *words = exact_copy(t.words, size);
        int from = t.first_bit < 0 ? 0 : t.first_bit;
        int to = t.first_word < 0 ? 0 : t.first_word * t.width;
        for (int left = t.wanted; left > 0 && from < t.bit_count && to < t.word_count * t.width;
             left--, from++, to++)
            t.words[to / 32] = (t.words[to / 32] & ~(1U << to % 32)) | (uint32_t)bits[from]
                                                                           << to % 32;
        if (t.width == 16)
            pl7_bit_w(words, t.word_count, bits, t.bit_count, t.first_bit, t.wanted, t.first_word);
        else
            pl7_bit_d(words, t.word_count, bits, t.bit_count, t.first_bit, t.wanted, t.first_word);
        assert_memory_equal(words, t.words, size);
        free(bits);
        free(words);
    }
}

TEST(unpacking_stops_at_the_end_of_either_table) {
    for (int round = 0; round < ROUNDS; round++) {
        const Transfer t = random_transfer(4);
        Bits expected = random_area(), actual = expected;
        void *words = exact_copy(t.words, (size_t)(t.word_count * t.width / 8));
        int from = t.first_word < 0 ? 0 : t.first_word * t.width;
        int to = t.first_bit < 0 ? 0 : t.first_bit;
        for (int left = t.wanted * t.width;
             left > 0 && from < t.word_count * t.width && to < t.bit_count; left--, from++, to++)
            pl7_write_bit(expected.value, expected.history, to,
                          t.words[from / 32] >> from % 32 & 1);
        if (t.width == 16)
            pl7_w_bit(actual.value, actual.history, t.bit_count, words, t.word_count, t.first_word,
                      t.wanted, t.first_bit);
        else
            pl7_d_bit(actual.value, actual.history, t.bit_count, words, t.word_count, t.first_word,
                      t.wanted, t.first_bit);
        assert_memory_equal(&actual, &expected, sizeof actual);
        free(words);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(logic_reads_its_operands_before_it_writes),
        cmocka_unit_test(packing_changes_only_the_bits_it_copies),
        cmocka_unit_test(unpacking_stops_at_the_end_of_either_table),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
