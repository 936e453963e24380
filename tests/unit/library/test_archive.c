/* The archive functions with any arguments, against a copy of the cards kept word by word. */
#include "support.h"

#include <pl7/archive.h>

enum { PAGES = 3, CARD_WORDS = PAGES * PL7_ARCHIVE_PAGE_WORDS - 5, MEMORY_WORDS = 3000 };

typedef enum Request { SET, WRITE, READ } Request;

typedef struct Storage {
    int16_t cards[2][CARD_WORDS], memory[MEMORY_WORDS];
    uint8_t dirty[2][PAGES];
} Storage;

static Storage actual, expected;

const pl7_archive pl7_program_archive = {{actual.cards[0], actual.cards[1]},
                                         {actual.dirty[0], actual.dirty[1]},
                                         CARD_WORDS,
                                         actual.memory,
                                         MEMORY_WORDS};

static int model(Request request, int slot, int64_t address, int count, int word) {
    if (slot != 0 && slot != 1)
        return 0x0402;
    if (count < 1)
        return 0x0401;
    if (address < 0)
        return 0x0241;
    if (address + count - 1 >= CARD_WORDS)
        return 0x0242;
    if (request != SET && (word < 0 || word + count - 1 >= MEMORY_WORDS))
        return 0x0102;
    for (int rank = 0; rank < count; rank++, address++) {
        if (request == READ) {
            expected.memory[word + rank] = expected.cards[slot][address];
        } else {
            expected.cards[slot][address] =
                (int16_t)(request == SET ? word : expected.memory[word + rank]);
            expected.dirty[slot][address / PL7_ARCHIVE_PAGE_WORDS] = 1;
        }
    }
    return 0;
}

TEST(requests_are_done_whole_or_refused) {
    static void (*const EXTENDED[])(int16_t, int32_t, int16_t, int16_t, int16_t *) = {
        pl7_set_pcm_ext, pl7_write_pcm_ext, pl7_read_pcm_ext};
    static void (*const PLAIN[])(int32_t, int16_t, int16_t,
                                 int16_t *) = {pl7_set_pcmcia, pl7_write_pcmcia, pl7_read_pcmcia};
    for (int round = 0; round < 10000; round++) {
        const Request request = (Request)(round % 3);
        const bool is_extended = round % 2;
        const int16_t slot = (int16_t)(is_extended ? wild_word(0) : 0);
        const int16_t count = wild_word(MEMORY_WORDS);
        /* Half of the requests end on or beside the last word of the card, or of the memory. */
        const int32_t address =
            random_in(0, 3) ? wild_dword(CARD_WORDS) : CARD_WORDS - count + random_in(-1, 1);
        const int16_t word =
            (int16_t)(random_in(0, 3) ? wild_word(1000) : MEMORY_WORDS - count + random_in(-1, 1));
        int16_t report = -1;
        memset(actual.dirty, 0, sizeof actual.dirty);
        memset(expected.dirty, 0, sizeof expected.dirty);
        if (is_extended)
            EXTENDED[request](slot, address, count, word, &report);
        else
            PLAIN[request](address, count, word, &report);
        assert_int_equal(report, model(request, slot, address, count, word));
        assert_int_equal(memcmp(&actual, &expected, sizeof actual), 0);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(requests_are_done_whole_or_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
