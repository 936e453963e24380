/* What the PC3000 functions share: building and reading strings, units of time, a float's bits. */
#ifndef PL7_LIBRARY_PC3000_SUPPORT_H
#define PL7_LIBRARY_PC3000_SUPPORT_H

#include <pl7/pc3000.h>
#include <pl7/real.h>

#include <string.h>

enum { TEXT_CAPACITY = sizeof(pl7_text) - 1 };

enum { MS_A_SECOND = 1000, MS_A_MINUTE = 60000, MS_AN_HOUR = 3600000, MS_A_DAY = 86400000 };

static inline uint32_t clamp_to_udint(uint64_t value) {
    return value < UINT32_MAX ? (uint32_t)value : UINT32_MAX;
}

/* Processors disagree on what becomes of a NaN's sign and payload, so only one NaN is let in. */
static inline double real_from_bits(uint32_t bits) {
    return bits << 1 > 0xFF000000U ? __builtin_nan("") : (double)pl7_real_from_bits(bits);
}

/* `bytes` may lie inside `text`. */
static inline void set_text(pl7_text *text, const uint8_t *bytes, uint32_t count) {
    memmove(text->bytes, bytes, count);
    text->length = (uint8_t)count;
}

/* Appending drops what does not fit. */
static inline void append_byte(pl7_text *text, uint8_t byte) {
    if (text->length < TEXT_CAPACITY)
        text->bytes[text->length++] = byte;
}

static inline void append_bytes(pl7_text *text, const void *bytes, uint32_t count) {
    const uint32_t room = TEXT_CAPACITY - (uint32_t)text->length;
    const uint32_t kept = count < room ? count : room;
    memcpy(text->bytes + text->length, bytes, kept);
    text->length = (uint8_t)(text->length + kept);
}

typedef struct Reader {
    const uint8_t *next, *end;
} Reader;

/* 0 at the end, which no format takes for one of its characters. */
static inline uint8_t peek(const Reader *reader) {
    return reader->next < reader->end ? *reader->next : 0;
}

static inline bool take(Reader *reader, uint8_t wanted) {
    const bool found = peek(reader) == wanted;
    reader->next += found;
    return found;
}

static inline void skip_spaces(Reader *reader) {
    while (peek(reader) == ' ')
        reader->next++;
}

static inline Reader start_reading(const pl7_text *text) {
    Reader reader = {text->bytes, text->bytes + text->length};
    skip_spaces(&reader);
    return reader;
}

#endif
