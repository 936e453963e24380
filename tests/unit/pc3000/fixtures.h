/* What the PC3000 unit tests share: seeded values, strings, and a look at the error log. */
#ifndef TESTS_UNIT_PC3000_FIXTURES_H
#define TESTS_UNIT_PC3000_FIXTURES_H

#include "../unit.h"

#include <pl7/pc3000.h>
#include <pl7/real.h>

#include <math.h>

enum { ROUNDS = 50000 };

static inline uint32_t random_bits(void) {
    static uint64_t state = 3000;
    state = state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)(state >> 32);
}

static inline int32_t random_below(int32_t limit) {
    return (int32_t)(random_bits() % (uint32_t)limit);
}

/* Numbers of every length are equally likely. */
static inline uint32_t random_udint(void) {
    const int32_t shift = random_below(32);
    return random_bits() >> shift;
}

/* Mostly near the size of a string, but also anything at all. */
static inline int32_t wild_integer(void) {
    static const int32_t EDGES[] = {INT32_MIN, INT32_MIN + 1, -1, 0, 1, 254, 255, 256, INT32_MAX};
    switch (random_below(4)) {
    case 0: return EDGES[random_below(sizeof EDGES / sizeof *EDGES)];
    case 1: return (int32_t)random_bits();
    case 2: return random_below(300);
    default: return random_below(20);
    }
}

static inline float random_finite(void) {
    for (;;) {
        const float value = pl7_real_from_bits(random_bits());
        if (isfinite(value))
            return value;
    }
}

/* Any bytes if `alphabet` is null. Those beyond the length are filled too, and must not count. */
static inline pl7_text random_text(const char *alphabet) {
    pl7_text text = {.length = (uint8_t)(random_below(8) ? random_udint() : 255)};
    if (random_below(2))
        text.length %= 16;
    for (size_t i = 0; i < sizeof text.bytes; i++)
        text.bytes[i] = alphabet ? (uint8_t)alphabet[random_below((int32_t)strlen(alphabet))]
                                 : (uint8_t)random_bits();
    return text;
}

/* Valid until the next call. */
static inline const pl7_text *text_of(const char *string) {
    static pl7_text text;
    text.length = (uint8_t)strlen(string);
    memcpy(text.bytes, string, text.length);
    return &text;
}

/* Valid until the next call. */
static inline const char *string_of(const pl7_text *text) {
    static char string[256];
    memcpy(string, text->bytes, text->length);
    string[text->length] = '\0';
    return string;
}

static inline void clear_log(void) {
    pl7_pc3000_log = (pl7_pc3000_error_log){.count = 0};
}

/* The log holds this one error. It is left empty. */
#define assert_logged(wanted_code, wanted_operation)                                               \
    do {                                                                                           \
        assert_int_equal(pl7_pc3000_log.count, 1);                                                 \
        assert_int_equal(pl7_pc3000_log.entries[0].code, wanted_code);                             \
        assert_int_equal(pl7_pc3000_log.entries[0].operation, wanted_operation);                   \
        clear_log();                                                                               \
    } while (0)

#endif
