/* Source files, decoded to UTF-8, and places in them. */
#ifndef SUPPORT_SOURCE_H
#define SUPPORT_SOURCE_H

#include "support/buffer.h"

#include <stdbool.h>
#include <stdint.h>

enum { MAX_SOURCE_BYTES = 32 << 20, MAX_APPLICATION_BYTES = 128 << 20 };

/* Offsets count through all the files, in the order they were given. 0 is nowhere. */
typedef struct Span {
    uint32_t start, end;
} Span;

/* Where the text of a transcript, from `offset` on, was in the file that it was made from. */
typedef struct Provenance {
    uint32_t offset, line;
    const char *where;           /* such as "POU Main, rung 3"; or null */
    const char *problem;         /* why the comment here is not code; only for --import */
    const struct Sketch *sketch; /* of the rung that it is in, if its author drew it */
} Provenance;

typedef VECTOR(Provenance) Provenances;

typedef struct Source {
    const char *path;
    const char *text;
    uint32_t start, length;
    VECTOR(uint32_t) line_starts;
    Provenances origins; /* none unless it is a transcript */
} Source;

typedef struct Sources {
    VECTOR(Source *) files;
} Sources;

typedef struct Position {
    const Source *source;
    uint32_t line;    /* from 1 */
    const char *text; /* the line, without its end */
    uint32_t length;
    uint32_t offset; /* in bytes, within the line */
} Position;

/* As a path, this very array stands for standard input. */
extern const char STANDARD_INPUT[];

/* Each returns null, or why the file cannot be used. */
const char *read_source(Arena *arena, const char *path, Buffer *bytes);
const char *load_source(Arena *arena, Sources *sources, const char *path);
const char *add_source(Arena *arena, Sources *sources, const char *path, const uint8_t *bytes,
                       size_t size);

/* Adds a file of other sources, at the offsets that come next here. */
void append_source(Arena *arena, Sources *sources, const Source *source);
void replace_last_source(Arena *arena, Sources *sources, const char *text, Provenances origins);

const Source *source_at(const Sources *sources, uint32_t offset);
const char *text_at(const Sources *sources, uint32_t offset);
Position position_at(const Sources *sources, uint32_t offset);
/* Null outside a transcript. */
const Provenance *origin_at(const Sources *sources, uint32_t offset);
/* The line of the file that the user has. */
uint32_t line_in_file(const Sources *sources, uint32_t offset);
/* "file:line", and then the POU and the rung if it has them. */
const char *site_at(Arena *arena, const Sources *sources, uint32_t offset);
/* In characters, from 1. */
uint32_t column_of(Position position);
/* The column after `length` bytes that start in `column`, from 0. A combining accent shares that of
 * its letter. */
int32_t column_after(int32_t column, const char *text, size_t length);
int32_t columns_of(const char *text);
/* Identifies the text of all the files, whatever their names and encodings. */
uint64_t fingerprint_of(const Sources *sources);
/* A file's name may be in any encoding. */
const char *as_utf8(Arena *arena, const char *name);
/* The file's name without its folder and extension. */
const char *source_stem(Arena *arena, const Source *source);

#endif
