/* The protocol's positions, which count UTF-16 units in the editor's text, and the compiler's
 * offsets, which count bytes in the decoded text. */
#ifndef EDITOR_LSP_POSITIONS_H
#define EDITOR_LSP_POSITIONS_H

#include "editor/lsp/analysis.h"

typedef struct Cursor {
    json_int_t line, character; /* from 0 */
} Cursor;

bool read_cursor(json_t *position, Cursor *cursor);
/* A cursor past the end of its line, or of the text, is at that end. */
size_t byte_at_cursor(const Buffer *text, Cursor cursor);
/* 0 if the file's own text is not what the passes read. */
uint32_t offset_at_cursor(const Analysis *analysis, const File *file, Cursor cursor);

json_t *range_of_line(uint32_t line);
json_t *range_of(const Analysis *analysis, Span span);
json_t *location_of(const Analysis *analysis, Span span);
/* `text` gets the line ends of the file. */
json_t *edit_of(const Analysis *analysis, Span span, const char *text);

#endif
