/* The way back from pl7_decode_text. */
#include "editor/format/encoding.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, DOS_END_MARK = 0x1A };

typedef struct Habits {
    pl7_encoding encoding;
    bool has_mark;
    const char *line_end;
    size_t tail; /* where the DOS end mark is, or else the size */
} Habits;

static bool is_wide(pl7_encoding encoding) {
    return encoding == PL7_UTF16_LITTLE || encoding == PL7_UTF16_BIG;
}

static uint32_t unit_at(const uint8_t *at, pl7_encoding encoding) {
    if (!is_wide(encoding))
        return *at;
    return encoding == PL7_UTF16_LITTLE ? (uint32_t)at[1] << 8 | at[0]
                                        : (uint32_t)at[0] << 8 | at[1];
}

static Habits habits_of(const uint8_t *bytes, size_t size) {
    Habits habits = {.encoding = pl7_encoding_of(bytes, size), .line_end = "\n", .tail = size};
    const size_t step = is_wide(habits.encoding) ? 2 : 1;
    habits.has_mark = step == 2 ? unit_at(bytes, habits.encoding) == BYTE_ORDER_MARK
                                : size >= 3 && memcmp(bytes, "\xEF\xBB\xBF", 3) == 0;
    size_t returns = 0, feeds = 0, pairs = 0;
    for (size_t at = 0; at + step <= habits.tail; at += step) {
        const uint32_t unit = unit_at(bytes + at, habits.encoding);
        returns += unit == '\r';
        feeds += unit == '\n';
        pairs += unit == '\n' && at && unit_at(bytes + at - step, habits.encoding) == '\r';
        if (unit == DOS_END_MARK)
            habits.tail = at;
    }
    if (returns > feeds && returns - pairs > pairs)
        habits.line_end = "\r";
    else if (pairs > feeds - pairs)
        habits.line_end = "\r\n";
    return habits;
}

static void put_unit(Buffer *out, uint32_t unit, pl7_encoding encoding) {
    const char halves[] = {(char)(unit >> 8), (char)unit, (char)(unit >> 8)};
    put_bytes(out, halves + (encoding == PL7_UTF16_LITTLE), 2);
}

static void put_character(Buffer *out, uint32_t character, pl7_encoding encoding) {
    char bytes[4];
    if (encoding == PL7_UTF8) {
        put_bytes(out, bytes, pl7_put_character(bytes, character));
    } else if (encoding == PL7_WINDOWS_1252) {
        *bytes = (char)pl7_to_windows_1252(character);
        put_bytes(out, bytes, 1);
    } else if (character > 0xFFFF) {
        put_unit(out, 0xD800 + ((character - 0x10000) >> 10), encoding);
        put_unit(out, 0xDC00 + (character & 0x3FF), encoding);
    } else {
        put_unit(out, character, encoding);
    }
}

static bool reads_as(const char *bytes, size_t size, const char *text) {
    char *decoded = must_reallocate(NULL, size * PL7_DECODED_GROWTH + 1);
    const bool is_same =
        pl7_decode_text((const uint8_t *)bytes, size, decoded, &size) && strcmp(decoded, text) == 0;
    free(decoded);
    return is_same;
}

bool encode_like(Buffer *out, const char *text, const Buffer *model) {
    const Habits habits = habits_of((const uint8_t *)model->text, model->length);
    const size_t start = out->length;
    if (habits.has_mark)
        put_character(out, BYTE_ORDER_MARK, habits.encoding);
    for (const char *at = text; *at;) {
        const uint32_t character = pl7_next_character(&at);
        if (character != '\n')
            put_character(out, character, habits.encoding);
        for (const char *end = habits.line_end; character == '\n' && *end; end++)
            put_character(out, (uint8_t)*end, habits.encoding);
    }
    put_bytes(out, model->text + habits.tail, model->length - habits.tail);
    return reads_as(out->text + start, out->length - start, text);
}
