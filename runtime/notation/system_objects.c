/* The system objects that are read-only, or not 0 after a cold start. All others are plain memory.
 */
#include <pl7/address.h>
#include <pl7/system.h>

typedef struct Range {
    uint8_t first, last;
    bool is_writable;
    int16_t initial;
} Range;

static const Range BITS[] = {
    {4, 7, false, 0},     /* time bases */
    {8, 8, true, 1},      /* wiring test */
    {10, 10, false, 1},   /* I/O healthy */
    {11, 11, false, 0},   /* watchdog */
    {13, 13, false, 0},   /* first cycle */
    {16, 16, true, 1},    /* the task's I/O healthy */
    {26, 26, false, 0},   /* Grafcet tables overflowed */
    {30, 31, true, 1},    /* MAST and FAST enabled */
    {38, 38, true, 1},    /* events enabled */
    {40, 47, false, 1},   /* racks healthy */
    {51, 51, false, 0},   /* clock lost */
    {67, 68, false, 0},   /* batteries flat */
    {75, 75, false, 1},   /* archive battery healthy */
    {96, 97, false, 0},   /* flash backups valid */
    {100, 102, false, 0}, /* terminal protocol, diagnostic buffer */
    {118, 119, false, 1}, /* FIPIO and rack I/O healthy */
};

static const Range WORDS[] = {
    {10, 13, false, 0},    /* first cycles, watchdog, station addresses */
    {20, 21, false, 0},    /* Grafcet activity */
    {30, 35, false, 0},    /* cycle times */
    {54, 58, false, 0},    /* last stop */
    {60, 69, false, 0},    /* warm standby */
    {87, 89, false, 0},    /* requests served */
    {97, 97, true, -1},    /* no %MW saved in flash */
    {108, 109, false, 0},  /* forced channels */
    {124, 127, false, 0},  /* last faults */
    {128, 143, false, -1}, /* FIPIO devices healthy */
    {144, 144, true, 8},   /* FIPIO mode, of which X3 is always 1 */
    {146, 152, false, 0},  /* FIPIO status */
    {155, 155, false, 0},  /* explicit exchanges */
    {160, 162, false, 0},  /* diagnostic buffer */
};

enum { BIT_RANGES = sizeof BITS / sizeof *BITS, WORD_RANGES = sizeof WORDS / sizeof *WORDS };

static Range find(const Range *ranges, int32_t count, int32_t number) {
    for (int32_t row = 0; row < count; row++)
        if (number >= ranges[row].first && number <= ranges[row].last)
            return ranges[row];
    return (Range){.is_writable = true};
}

bool pl7_system_bit_is_writable(int32_t number) {
    return find(BITS, BIT_RANGES, number).is_writable;
}

bool pl7_system_word_is_writable(int32_t number) {
    return find(WORDS, WORD_RANGES, number).is_writable;
}

void pl7_system_defaults(uint8_t *bits, int16_t *words) {
    for (int32_t number = 0; number < PL7_SYSTEM_BITS; number++)
        bits[number] = (uint8_t)find(BITS, BIT_RANGES, number).initial;
    for (int32_t number = 0; number < PL7_SYSTEM_WORDS; number++)
        words[number] = find(WORDS, WORD_RANGES, number).initial;
}
