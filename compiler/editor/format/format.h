/* Writes a source in the one style. */
#ifndef EDITOR_FORMAT_FORMAT_H
#define EDITOR_FORMAT_FORMAT_H

#include "model/dialect.h"
#include "syntax/rung.h"

typedef struct Formatted {
    const char *text;         /* UTF-8 with LF line ends; null if the file must be left alone */
    const char *refusal;      /* why, to follow the file's name; null if syntax errors tell */
    Diagnostics *diagnostics; /* the parser's, on the text as it was given */
} Formatted;

/* `bytes` are a whole file, in any encoding. `dialect` is used unless the file names its own. The
 * result has been read back, and found to have the same tokens, comments and nets. */
Formatted format_text(Arena *arena, const char *path, const char *bytes, size_t size,
                      const Dialect *dialect, WarningOptions warnings);

/* The same text, with the same proof, for one file of an application that was parsed with a log and
 * without an error. Null leaves the matter to `format_text`. */
const char *format_parsed(Arena *arena, const Syntax *all, const Source *source,
                          const Dialect *dialect);

typedef struct Replacement {
    Span span;
    const char *text;
} Replacement;

/* What to put in place of `rung->node.span`, from RUNG to END_RUNG, so that the rung has the
 * replacements and the same wiring and comments. Each lies within an element's brackets or is a
 * pin's name; others are ignored. They may come in any order. Null if the rung is damaged. */
const char *redraw_rung(Arena *arena, const Sources *sources, const Rung *rung,
                        const Replacement *replacements, size_t count);

#endif
