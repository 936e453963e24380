/* Single characters: UTF-8, letter case and the Windows-1252 code page. */
#include <pl7/text.h>

/* 16#80 to 16#9F; the rest of the code page is Latin-1. */
static const uint16_t WINDOWS_1252[32] = {
    0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
    0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
    0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};

uint32_t pl7_from_windows_1252(uint8_t byte) {
    return byte >= 0x80 && byte < 0xA0 ? WINDOWS_1252[byte - 0x80] : byte;
}

int32_t pl7_to_windows_1252(uint32_t character) {
    if (character < 0x80 || (character >= 0xA0 && character <= 0xFF))
        return (int32_t)character;
    for (int32_t rank = 0; rank < 32; rank++)
        if (WINDOWS_1252[rank] == character)
            return 0x80 + rank;
    return -1;
}

uint32_t pl7_next_wide_character(const char **text) {
    const uint8_t first = (uint8_t) * (*text)++;
    int following = 1 + (first >= 0xE0) + (first >= 0xF0);
    uint32_t character = first & (0x3FU >> following);
    for (; following && (**text & 0xC0) == 0x80; following--)
        character = character << 6 | ((uint8_t) * (*text)++ & 0x3FU);
    return character;
}

size_t pl7_put_character(char *text, uint32_t character) {
    if (character < 0x80) {
        *text = (char)character;
        return 1;
    }
    const size_t size = 2U + (character >= 0x800) + (character >= 0x10000);
    for (size_t rank = size - 1; rank; rank--, character >>= 6)
        text[rank] = (char)(0x80 | (character & 0x3F));
    text[0] = (char)(0xF00U >> size | character);
    return size;
}

/* Latin, Greek and Cyrillic: the alphabets that PL7 was sold in. */
uint32_t pl7_wide_upper_case(uint32_t c) {
    if ((c <= 0xFE && c != 0xF7) || (c >= 0x3B1 && c <= 0x3CB && c != 0x3C2) ||
        (c >= 0x430 && c <= 0x44F))
        return c - 32;
    if ((c >= 0x100 && c <= 0x137 && c != 0x131) || (c >= 0x14A && c <= 0x177))
        return c & ~1U;
    if ((c >= 0x139 && c <= 0x148) || (c >= 0x179 && c <= 0x17E))
        return (c - 1) | 1U;
    if (c >= 0x450 && c <= 0x45F)
        return c - 0x50;
    return c == 0xFF ? 0x178 : c;
}

int pl7_compare_names(const char *a, const char *b) {
    for (;;) {
        const uint32_t left = pl7_upper_case(pl7_next_character(&a));
        const uint32_t right = pl7_upper_case(pl7_next_character(&b));
        if (left != right || !left)
            return (left > right) - (left < right);
    }
}

const char *pl7_skip_wide_blanks(const char *text) {
    for (;;) {
        const char *next = text;
        const uint32_t c = pl7_next_character(&next);
        if (c != ' ' && c != '\t' && c != PL7_NO_BREAK_SPACE && c != PL7_NARROW_NO_BREAK_SPACE)
            return text;
        text = next;
    }
}
