/* Names, strings, comments and constants as C. Nothing that passes through here can become code. */
#include "emit/emitter.h"

#include <pl7/text.h>

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { LONGEST_COMMENT = 200, LONGEST_IDENTIFIER = 64, STRING_LINE = 96 };

CName *name_note(Emitter *emitter, const void *subject) {
    return NOTE(emitter->arena, emitter->names, subject);
}

const char *c_name(Emitter *emitter, const void *subject) {
    return name_note(emitter, subject)->text;
}

static char plain_character(uint32_t c) {
    /* Latin-1's letters from 16#C0, without their accents. */
    static const char PLAIN[] = "AAAAAAACEEEEIIIIDNOOOOO_OUUUUYTsaaaaaaaceeeeiiiidnooooo_ouuuuyty";
    if (c >= 0xC0 && c <= 0xFF)
        return PLAIN[c - 0xC0];
    return c < 0x80 && (pl7_is_letter((char)c) || pl7_is_digit((char)c)) ? (char)c : '_';
}

const char *c_identifier(Emitter *emitter, const char *prefix, const char *name) {
    Buffer text = {0};
    put(&text, prefix);
    for (name += *name == '%'; *name && text.length < LONGEST_IDENTIFIER;) {
        const char kept = plain_character(pl7_next_character(&name));
        put_bytes(&text, &kept, 1);
    }
    const char *stem = buffer_finish(&text, emitter->arena), *identifier = stem;
    uint32_t *repeats = map_find(&emitter->taken_names, stem);
    while (repeats && map_find(&emitter->taken_names, identifier))
        identifier = arena_format(emitter->arena, "%s_%" PRIu32, stem, ++*repeats);
    map_put(emitter->arena, &emitter->taken_names, identifier, NEW(emitter->arena, uint32_t, 1));
    return identifier;
}

/* ?? starts a trigraph. */
static bool is_plain_in_string(uint8_t byte) {
    return byte >= ' ' && byte <= '~' && byte != '"' && byte != '\\' && byte != '?';
}

void put_string(Buffer *out, const char *bytes, size_t length) {
    char line[STRING_LINE + sizeof "\\000"];
    put(out, "\"");
    for (size_t at = 0; at < length;) {
        size_t used = 0;
        for (; at < length && used <= STRING_LINE; at++) {
            const uint8_t byte = (uint8_t)bytes[at];
            if (!is_plain_in_string(byte))
                line[used++] = '\\';
            if (byte >= ' ' && byte <= '~')
                line[used++] = (char)byte;
            else
                for (int shift = 6; shift >= 0; shift -= 3)
                    line[used++] = (char)('0' + (byte >> shift & 7));
        }
        put_bytes(out, line, used);
        if (at < length && length > MAX_STRING_LENGTH * 16)
            put(out, "\"\n    \"");
    }
    put(out, "\"");
}

void put_comment(Buffer *out, const char *text, size_t length) {
    put(out, "/* ");
    uint32_t previous = ' ';
    for (const char *at = text; at < text + length && at < text + LONGEST_COMMENT;) {
        uint32_t c = pl7_next_character(&at);
        if (c < ' ' || (c >= 0x7F && c <= 0xA0) ||
            c >= 0x600) /* controls, and what could reorder the line */
            c = ' ';
        if ((previous == '*' && c == '/') || (previous == '/' && c == '*') ||
            (previous == '?' && c == '?'))
            put(out, " ");
        char bytes[4];
        if (c != ' ' || previous != ' ')
            put_bytes(out, bytes, pl7_put_character(bytes, c));
        previous = c;
    }
    put(out, previous == ' ' ? "*/" : " */");
}

static void put_real(Buffer *out, double value, bool is_single) {
    char text[40];
    for (int digits = 6; digits <= 17; digits++) {
        snprintf(text, sizeof text, "%.*g", digits, value);
        if ((is_single ? strtof(text, NULL) : strtod(text, NULL)) == value)
            break;
    }
    putf(out, *text == '-' ? "(%s%s%s)" : "%s%s%s", text, strpbrk(text, ".e") ? "" : ".0",
         is_single ? "F" : "");
}

void put_constant(Buffer *out, const Expr *value) {
    if (value->type == TYPE_REAL || value->type == TYPE_DOUBLE)
        put_real(out, value->real, value->type == TYPE_REAL);
    else if (value->integer == INT32_MIN)
        put(out, "INT32_MIN");
    else if (value->integer < 0)
        putf(out, "(%" PRId64 ")", value->integer);
    else if (value->type >= TYPE_UDINT)
        putf(out, "%" PRId64 "U", value->integer);
    else
        put_number(out, value->integer);
}
