/* Reads source files and finds lines in them. */
#include "support/source.h"
#include "support/hash.h"
#include "support/names.h"

#include <pl7/text.h>

#include <errno.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { TAB_COLUMNS = 8 };

static const char *refuse_binary(const char *path) {
    const char *extension = strrchr(path, '.');
    if (extension && same_name(extension, ".stx"))
        return "is a binary PL7 project: open it in PL7 and export the application as a .FEF file";
    return "is a binary file, not text (from a PL7 .STX project, export a .FEF file)";
}

static uint32_t next_start(const Sources *sources) {
    const Source *last =
        sources->files.count ? sources->files.items[sources->files.count - 1] : NULL;
    return last ? last->start + last->length + 1 : 1;
}

static Source *add_text(Arena *arena, Sources *sources, const char *path, const char *text,
                        size_t length) {
    Source *source = NEW(arena, Source, .path = path, .text = text, .start = next_start(sources),
                         .length = (uint32_t)length);
    PUSH(arena, source->line_starts, 0);
    for (const char *at = text; (at = strchr(at, '\n'));)
        PUSH(arena, source->line_starts, (uint32_t)(++at - text));
    PUSH(arena, sources->files, source);
    return source;
}

const char *add_source(Arena *arena, Sources *sources, const char *path, const uint8_t *bytes,
                       size_t size) {
    const uint32_t start = next_start(sources);
    if (size > MAX_SOURCE_BYTES)
        return "is too large: the limit is 32 MiB a file";
    const size_t earlier = start - 1 - sources->files.count; /* offsets skip one between files */
    if (earlier + size > MAX_APPLICATION_BYTES)
        return "makes the application too large: the limit is 128 MiB";
    char *decoded = must_reallocate(NULL, size * PL7_DECODED_GROWTH + 1);
    size_t length = 0;
    const bool is_text = pl7_decode_text(bytes, size, decoded, &length);
    const char *text = arena_string(arena, decoded, is_text ? length : 0);
    free(decoded);
    if (!is_text)
        return refuse_binary(path);
    if (!text[strspn(text, " \t\n")])
        return "is empty";
    add_text(arena, sources, path, text, length);
    return NULL;
}

void append_source(Arena *arena, Sources *sources, const Source *source) {
    Source *copy = arena_copy(arena, source, sizeof *source);
    copy->start = next_start(sources);
    PUSH(arena, sources->files, copy);
}

void replace_last_source(Arena *arena, Sources *sources, const char *text, Provenances origins) {
    const char *path = sources->files.items[--sources->files.count]->path;
    add_text(arena, sources, path, text, strlen(text))->origins = origins;
}

const char STANDARD_INPUT[] = "<stdin>";

const char *read_source(Arena *arena, const char *path, Buffer *bytes) {
    FILE *file = path == STANDARD_INPUT ? stdin : fopen(path, "rb");
    if (!file)
        return arena_format(arena, "cannot be read: %s", strerror(errno));
    char block[1 << 16];
    size_t size;
    do {
        size = fread(block, 1, sizeof block, file);
        put_bytes(bytes, block, size);
    } while (size == sizeof block && bytes->length <= MAX_SOURCE_BYTES);
    const char *fault = NULL;
    if (ferror(file))
        fault = errno == EISDIR ? "is a folder (a directory), not a source file"
                                : arena_format(arena, "cannot be read: %s", strerror(errno));
    if (file != stdin)
        fclose(file);
    return fault;
}

const char *load_source(Arena *arena, Sources *sources, const char *path) {
    Buffer bytes = {0};
    const char *fault = read_source(arena, path, &bytes);
    if (!fault)
        fault = add_source(arena, sources, path, (const uint8_t *)bytes.text, bytes.length);
    buffer_free(&bytes);
    return fault;
}

const Source *source_at(const Sources *sources, uint32_t offset) {
    size_t low = 0, high = sources->files.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(sources->files.items[middle]->start <= offset ? &low : &high) = middle;
    }
    return sources->files.items[low];
}

const char *text_at(const Sources *sources, uint32_t offset) {
    const Source *source = source_at(sources, offset);
    return source->text + (offset > source->start ? offset - source->start : 0);
}

Position position_at(const Sources *sources, uint32_t offset) {
    const Source *source = source_at(sources, offset);
    const uint32_t local = offset > source->start ? offset - source->start : 0;
    const uint32_t *starts = source->line_starts.items;
    size_t low = 0, high = source->line_starts.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(starts[middle] <= local ? &low : &high) = middle;
    }
    const uint32_t end = high < source->line_starts.count ? starts[high] - 1 : source->length;
    return (Position){source, (uint32_t)high, source->text + starts[low], end - starts[low],
                      local - starts[low]};
}

const Provenance *origin_at(const Sources *sources, uint32_t offset) {
    const Source *source = source_at(sources, offset);
    const uint32_t local = offset > source->start ? offset - source->start : 0;
    size_t low = 0, high = source->origins.count;
    while (high - low > 1) {
        const size_t middle = (low + high) / 2;
        *(source->origins.items[middle].offset <= local ? &low : &high) = middle;
    }
    return high ? &source->origins.items[low] : NULL;
}

uint32_t line_in_file(const Sources *sources, uint32_t offset) {
    const Provenance *origin = origin_at(sources, offset);
    return origin ? origin->line : position_at(sources, offset).line;
}

const char *site_at(Arena *arena, const Sources *sources, uint32_t offset) {
    const Provenance *origin = origin_at(sources, offset);
    const char *site = arena_format(arena, "%s:%u", source_at(sources, offset)->path,
                                    line_in_file(sources, offset));
    return origin && origin->where ? arena_format(arena, "%s (%s)", site, origin->where) : site;
}

uint32_t column_of(Position position) {
    uint32_t column = 1;
    for (uint32_t at = 0; at < position.offset; at++)
        column += (position.text[at] & 0xC0) != 0x80;
    return column;
}

int32_t column_after(int32_t column, const char *text, size_t length) {
    for (const char *end = text + length; text < end;) {
        const uint32_t character = pl7_next_character(&text);
        if (character == '\n')
            column = 0;
        else if (character == '\t')
            column += TAB_COLUMNS - column % TAB_COLUMNS;
        else
            column += character < 0x300 || character > 0x36F;
    }
    return column;
}

int32_t columns_of(const char *text) {
    return column_after(0, text, strlen(text));
}

/* State files hold this value, so it must never change. */
uint64_t fingerprint_of(const Sources *sources) {
    uint64_t hash = EMPTY_HASH;
    for (size_t rank = 0; rank < sources->files.count; rank++)
        hash = hash_bytes(hash, sources->files.items[rank]->text,
                          (size_t)sources->files.items[rank]->length + 1);
    return hash;
}

const char *source_stem(Arena *arena, const Source *source) {
    const char *slash = strrchr(source->path, '/');
    const char *name = slash ? slash + 1 : source->path;
    const char *dot = strrchr(name, '.');
    return arena_string(arena, name, dot && dot != name ? (size_t)(dot - name) : strlen(name));
}

const char *as_utf8(Arena *arena, const char *name) {
    size_t length = strlen(name);
    char *text = arena_allocate(arena, PL7_DECODED_GROWTH * length + 1);
    return pl7_decode_text((const uint8_t *)name, length, text, &length) ? text : "?";
}
