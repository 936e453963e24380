/* Seeded random operands, and a look at the fault flags, for the library's tests. */
#ifndef TESTS_LIBRARY_SUPPORT_H
#define TESTS_LIBRARY_SUPPORT_H

#include "../unit.h"

#include <pl7/library.h>

#define assert_same_real(a, b) assert_int_equal(pl7_real_bits(a), pl7_real_bits(b))

/* The low bits are those of %SW17. */
enum { S15 = 0x100, S17 = 0x200, S18 = 0x400, S20 = 0x800 };

/* Returns the flags and clears them. */
static inline int take_flags(void) {
    const uint8_t *bits = pl7_system.S;
    const int flags =
        bits[15] * S15 | bits[17] * S17 | bits[18] * S18 | bits[20] * S20 | pl7_system.SW[17];
    pl7_system.S[15] = pl7_system.S[17] = pl7_system.S[18] = pl7_system.S[20] = 0;
    pl7_system.SW[17] = 0;
    return flags;
}

static inline uint32_t random_bits(void) {
    static uint64_t seed = 0x9E3779B97F4A7C15U;
    seed ^= seed << 13;
    seed ^= seed >> 7;
    seed ^= seed << 17;
    return (uint32_t)(seed >> 24);
}

static inline int32_t random_in(int32_t lowest, int32_t highest) {
    return lowest + (int32_t)(random_bits() % (uint32_t)(highest - lowest + 1));
}

/* Mostly near 0 to `usual`, and sometimes anything. */
static inline int16_t wild_word(int32_t usual) {
    switch (random_in(0, 15)) {
    case 0: return INT16_MIN;
    case 1: return INT16_MAX;
    case 2: return (int16_t)random_bits();
    default: return (int16_t)random_in(-2, usual + 2);
    }
}

static inline int32_t wild_dword(int32_t usual) {
    switch (random_in(0, 15)) {
    case 0: return INT32_MIN;
    case 1: return INT32_MAX;
    case 2: return (int32_t)random_bits();
    default: return random_in(-2, usual + 2);
    }
}

static inline float wild_real(void) {
    static const uint32_t SPECIAL[] = {0,          0x80000000, 1,          0x807FFFFF, 0x00800000,
                                       0x7F7FFFFF, 0x7F800000, 0xFF800000, 0x7FC00000, 0xFFC00001};
    return pl7_real_from_bits(random_in(0, 1) ? random_bits()
                                              : SPECIAL[random_in(0, COUNT_OF(SPECIAL) - 1)]);
}

/* A heap copy with no slack, so that the address sanitizer sees any access outside it. */
static inline void *exact_copy(const void *source, size_t size) {
    void *copy = malloc(size ? size : 1);
    if (!copy)
        abort();
    return memcpy(copy, source, size);
}

static inline int32_t smaller(int32_t a, int32_t b) {
    return a < b ? a : b;
}

#endif
