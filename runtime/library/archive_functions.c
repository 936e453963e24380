/* Filling, writing and reading the archive cards. A request that is refused changes nothing. */
#include <pl7/archive.h>
#include <pl7/library.h>

typedef enum Report {
    DONE = 0,
    OUTSIDE_MEMORY = 0x0102,
    NO_MEMORY = 0x0104,
    NO_ARCHIVE_AREA = 0x0201,
    NEGATIVE_ADDRESS = 0x0241,
    OUTSIDE_CARD = 0x0242,
    BAD_COUNT = 0x0401,
    BAD_SLOT = 0x0402
} Report;

static const pl7_archive *const archive = &pl7_program_archive;

static Report check_card(int32_t slot, int32_t address, int32_t count) {
    if (slot < 0 || slot >= PL7_ARCHIVE_CARDS)
        return BAD_SLOT;
    if (count <= 0)
        return BAD_COUNT;
    if (!archive->cards[slot] || archive->card_words <= 0)
        return NO_ARCHIVE_AREA;
    if (address < 0)
        return NEGATIVE_ADDRESS;
    return address > archive->card_words - count ? OUTSIDE_CARD : DONE;
}

static Report check_transfer(int32_t slot, int32_t address, int32_t count, int32_t word) {
    const Report report = check_card(slot, address, count);
    if (report != DONE)
        return report;
    if (archive->memory_words <= 0)
        return NO_MEMORY;
    return word < 0 || word + count > archive->memory_words ? OUTSIDE_MEMORY : DONE;
}

static int16_t *for_writing(int32_t slot, int32_t address, int32_t count) {
    const int32_t last_page = (address + count - 1) / PL7_ARCHIVE_PAGE_WORDS;
    for (int32_t page = address / PL7_ARCHIVE_PAGE_WORDS; page <= last_page; page++)
        archive->dirty[slot][page] = 1;
    return archive->cards[slot] + address;
}

void pl7_set_pcm_ext(int16_t slot, int32_t address, int16_t count, int16_t value, int16_t *report) {
    const Report outcome = check_card(slot, address, count);
    if (outcome == DONE)
        pl7_table_fill_w(for_writing(slot, address, count), count, value);
    *report = (int16_t)outcome;
}

void pl7_write_pcm_ext(int16_t slot, int32_t address, int16_t count, int16_t word,
                       int16_t *report) {
    const Report outcome = check_transfer(slot, address, count, word);
    if (outcome == DONE)
        pl7_table_copy_w(for_writing(slot, address, count), count, archive->memory + word, count);
    *report = (int16_t)outcome;
}

void pl7_read_pcm_ext(int16_t slot, int32_t address, int16_t count, int16_t word, int16_t *report) {
    const Report outcome = check_transfer(slot, address, count, word);
    if (outcome == DONE)
        pl7_table_copy_w(archive->memory + word, count, archive->cards[slot] + address, count);
    *report = (int16_t)outcome;
}

void pl7_set_pcmcia(int32_t address, int16_t count, int16_t value, int16_t *report) {
    pl7_set_pcm_ext(0, address, count, value, report);
}

void pl7_write_pcmcia(int32_t address, int16_t count, int16_t word, int16_t *report) {
    pl7_write_pcm_ext(0, address, count, word, report);
}

void pl7_read_pcmcia(int32_t address, int16_t count, int16_t word, int16_t *report) {
    pl7_read_pcm_ext(0, address, count, word, report);
}
