/* The shape of a controller's table of system objects. */
#ifndef PL7_NOTATION_SYSTEM_MAP_H
#define PL7_NOTATION_SYSTEM_MAP_H

#include <pl7/address.h>

typedef enum Kind {
    WRITABLE = 1,
    COMPUTED = 2,
    HARDWARE = 4, /* like an input's wire, no restart changes it */
    LASTING = 8   /* computed, and kept by a cold start */
} Kind;

typedef struct Range {
    uint8_t first, last;
    uint8_t kind;
    int16_t initial;
#ifdef WITH_MEANINGS
    const char *const
        *meanings; /* of each number in turn, up to a null; the last is for the rest */
#endif
} Range;

/* Only the compiler asks for meanings, so an executable has neither them nor the plain rows. */
#ifdef WITH_MEANINGS
#define ROW(first, last, kind, initial, ...)                                                       \
    {first, last, kind, initial, (const char *const[]){__VA_ARGS__, NULL}},
#define PLAIN(first, last, ...) ROW(first, last, WRITABLE, 0, __VA_ARGS__)
#else
#define ROW(first, last, kind, initial, ...) {first, last, kind, initial},
#define PLAIN(first, last, ...)
#endif

/* The first range with a number has it. A number in none is plain memory. */
struct pl7_system_map {
    const Range *bits, *words;
    int32_t bit_ranges, word_ranges;
};

#endif
