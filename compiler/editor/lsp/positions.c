/* Walks a line of the editor's text beside the same line as it was decoded. */
#include "editor/lsp/positions.h"
#include "editor/lsp/transport.h"

#include <pl7/text.h>

#include <string.h>

enum { BYTE_ORDER_MARK = 0xFEFF, LAST_OF_ONE_UNIT = 0xFFFF };

bool read_cursor(json_t *position, Cursor *cursor) {
    json_t *line = json_object_get(position, "line");
    json_t *character = json_object_get(position, "character");
    *cursor = (Cursor){json_integer_value(line), json_integer_value(character)};
    return json_is_integer(line) && json_is_integer(character) && cursor->line >= 0 &&
           cursor->character >= 0;
}

static bool is_line_end(char c) {
    return c == '\n' || c == '\r';
}

static uint32_t take_character(const char **text, json_int_t *units) {
    const uint32_t character = **text ? pl7_next_character(text) : (uint8_t) * (*text)++;
    *units += character > LAST_OF_ONE_UNIT ? 2 : 1;
    return character;
}

size_t byte_at_cursor(const Buffer *text, Cursor cursor) {
    const char *at = text->text, *end = at + text->length;
    for (json_int_t line = 0; line < cursor.line && (at += strcspn(at, "\r\n")) < end; at++)
        line += *at == '\n' || (*at == '\r' && at[1] != '\n');
    for (json_int_t units = 0; units < cursor.character && at < end && !is_line_end(*at);)
        take_character(&at, &units);
    return (size_t)(at - text->text);
}

typedef struct Stride {
    const char *shown, *decoded;
    json_int_t units;
} Stride;

static Stride start_of_line(const File *file, size_t line, const char *decoded) {
    const size_t start =
        line < file->line_starts.count ? file->line_starts.items[line] : file->text.length;
    return (Stride){file->text.text + start, decoded, 0};
}

static void skip_marks(Stride *stride) {
    for (const char *next = stride->shown; *next && pl7_next_character(&next) == BYTE_ORDER_MARK;
         stride->shown = next)
        stride->units++;
}

/* Over one decoded character. Where the two differ, it was a letter and its accent. */
static void stride_on(Stride *stride) {
    const uint32_t decoded = pl7_next_character(&stride->decoded);
    if (*stride->shown && take_character(&stride->shown, &stride->units) != decoded &&
        *stride->shown)
        take_character(&stride->shown, &stride->units);
    skip_marks(stride);
}

uint32_t offset_at_cursor(const Analysis *analysis, const File *file, Cursor cursor) {
    const Source *source = source_of(analysis, file);
    if (!source || source->origins.count)
        return 0;
    if (cursor.line >= (json_int_t)source->line_starts.count)
        return source->start + source->length;
    Stride stride = start_of_line(file, (size_t)cursor.line,
                                  source->text + source->line_starts.items[cursor.line]);
    skip_marks(&stride);
    while (stride.units < cursor.character && *stride.decoded && *stride.decoded != '\n')
        stride_on(&stride);
    return source->start + (uint32_t)(stride.decoded - source->text);
}

static json_t *position_json(json_int_t line, json_int_t character) {
    return json_pack("{sIsI}", "line", line, "character", character);
}

static json_t *position_of(const File *file, Position position) {
    Stride stride = start_of_line(file, position.line - 1, position.text);
    skip_marks(&stride);
    while (stride.decoded < position.text + position.offset && *stride.decoded)
        stride_on(&stride);
    return position_json(position.line - 1, stride.units);
}

json_t *range_of_line(uint32_t line) {
    return json_pack("{soso}", "start", position_json(line, 0), "end", position_json(line + 1, 0));
}

json_t *range_of(const Analysis *analysis, Span span) {
    const Sources *sources = analysis->diagnostics.sources;
    const Provenance *origin = origin_at(sources, span.start);
    if (origin)
        return range_of_line(origin->line ? origin->line - 1 : 0);
    const Source *source = source_at(sources, span.start);
    const uint32_t last = source->start + source->length;
    const uint32_t end = span.end < span.start ? span.start : span.end;
    const File *file = file_at(analysis, span.start);
    return json_pack("{soso}", "start", position_of(file, position_at(sources, span.start)), "end",
                     position_of(file, position_at(sources, end < last ? end : last)));
}

json_t *location_of(const Analysis *analysis, Span span) {
    return json_pack("{ssso}", "uri", file_at(analysis, span.start)->uri, "range",
                     range_of(analysis, span));
}

static const char *line_end_of(const File *file) {
    const char *first = strpbrk(file->text.text, "\r\n");
    if (!first || *first == '\n')
        return "\n";
    return first[1] == '\n' ? "\r\n" : "\r";
}

json_t *edit_of(const Analysis *analysis, Span span, const char *text) {
    Buffer ended = {0};
    for (const char *end; (end = strchr(text, '\n')); text = end + 1) {
        put_bytes(&ended, text, (size_t)(end - text));
        put(&ended, line_end_of(file_at(analysis, span.start)));
    }
    put(&ended, text);
    json_t *edit =
        json_pack("{soso}", "range", range_of(analysis, span), "newText", json_text(ended.text));
    buffer_free(&ended);
    return edit;
}
