/* Text as the compiler and the executable both read it: encodings, letter case, Windows-1252. */
#ifndef PL7_TEXT_H
#define PL7_TEXT_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { PL7_NO_BREAK_SPACE = 0xA0, PL7_NARROW_NO_BREAK_SPACE = 0x202F, PL7_DECODED_GROWTH = 3 };

typedef enum pl7_encoding {
    PL7_UTF8,
    PL7_UTF16_LITTLE,
    PL7_UTF16_BIG,
    PL7_WINDOWS_1252
} pl7_encoding;

pl7_encoding pl7_encoding_of(const uint8_t *bytes, size_t size);
bool pl7_is_utf16(const uint8_t *bytes, size_t size);
/* Turns UTF-8, UTF-16 or Windows-1252 into UTF-8 with composed accents and LF line ends, without a
 * byte-order mark or what follows a DOS end mark, and ends it with a zero. `text` has room for
 * PL7_DECODED_GROWTH * size + 1 bytes. False if the bytes are not text. */
bool pl7_decode_text(const uint8_t *bytes, size_t size, char *text, size_t *length);

/* What the inline functions below fall back on, for more than ASCII. */
uint32_t pl7_next_wide_character(const char **text);
uint32_t pl7_wide_upper_case(uint32_t character);
const char *pl7_skip_wide_blanks(const char *text);

/* Writes up to four bytes, and returns how many. */
size_t pl7_put_character(char *text, uint32_t character);
/* As strcmp, ignoring case. */
int pl7_compare_names(const char *a, const char *b);

/* -1 if the code page lacks it. */
int32_t pl7_to_windows_1252(uint32_t character);
uint32_t pl7_from_windows_1252(uint8_t byte);

static inline bool pl7_is_digit(char c) {
    return c >= '0' && c <= '9';
}
static inline char pl7_ascii_upper(char c) {
    return (char)(c >= 'a' && c <= 'z' ? c - 32 : c);
}
static inline bool pl7_is_letter(char c) {
    return pl7_ascii_upper(c) >= 'A' && pl7_ascii_upper(c) <= 'Z';
}

/* Reads one character of UTF-8 and moves past it. */
static inline uint32_t pl7_next_character(const char **text) {
    if ((uint8_t) * *text < 0xC0)
        return (uint8_t) * (*text)++;
    const char *next = *text; /* so that the caller's pointer can stay in a register */
    const uint32_t character = pl7_next_wide_character(&next);
    *text = next;
    return character;
}

static inline uint32_t pl7_upper_case(uint32_t character) {
    if (character >= 0xE0)
        return pl7_wide_upper_case(character);
    return character >= 'a' && character <= 'z' ? character - 32 : character;
}

static inline const char *pl7_skip_blanks(const char *text) {
    while (*text == ' ' || *text == '\t')
        text++;
    return (uint8_t)*text < 0x80 ? text : pl7_skip_wide_blanks(text);
}

#endif
