/* Formatting, as edits of the lines that change, so that an editor keeps its cursor and marks. */
#include "editor/format/format.h"
#include "editor/lsp/requests.h"

#include <string.h>

/* How many lines, of both texts together, a change may span before it is taken to run to the end.
 */
enum { LONGEST_CHANGE = 200 };

typedef struct Lines {
    const char *text;
    VECTOR(uint32_t) starts; /* and then the end of the text */
    size_t count;
} Lines;

static Lines cut_into_lines(Arena *arena, const char *text) {
    Lines lines = {.text = text};
    PUSH(arena, lines.starts, 0);
    for (const char *at = text; *at; lines.count++) {
        at += strcspn(at, "\n");
        at += *at != '\0';
        PUSH(arena, lines.starts, (uint32_t)(at - text));
    }
    return lines;
}

static bool is_same_line(const Lines *old, size_t from, const Lines *new, size_t to) {
    if (from >= old->count || to >= new->count)
        return false;
    const uint32_t *a = &old->starts.items[from], *b = &new->starts.items[to];
    return a[1] - a[0] == b[1] - b[0] &&
           memcmp(old->text + a[0], new->text + b[0], a[1] - a[0]) == 0;
}

/* Moves on to the nearest lines that are the same again, or to the ends. */
static void skip_change(const Lines *old, size_t *from, const Lines *new, size_t *to) {
    for (size_t both = 1; both <= LONGEST_CHANGE; both++) {
        for (size_t own = 0; own <= both; own++) {
            if (is_same_line(old, *from + own, new, *to + both - own)) {
                *from += own;
                *to += both - own;
                return;
            }
        }
    }
    *from = old->count;
    *to = new->count;
}

json_t *answer_formatting(Request *request) {
    Arena *arena = request->arena;
    const Source *source = source_of(request->analysis, request->file);
    const Formatted formatted =
        format_text(arena, source->path, source->text, source->length, request->analysis->dialect,
                    (WarningOptions){.none = true});
    if (!formatted.text) /* An error would be shown at each save, beside the diagnostics. */
        return NULL;
    const Lines old = cut_into_lines(arena, source->text),
                new = cut_into_lines(arena, formatted.text);
    json_t *edits = json_array();
    for (size_t from = 0, to = 0; from < old.count || to < new.count; from++, to++) {
        if (is_same_line(&old, from, &new, to))
            continue;
        const uint32_t start = old.starts.items[from], new_start = new.starts.items[to];
        skip_change(&old, &from, &new, &to);
        json_array_append_new(
            edits,
            edit_of(request->analysis,
                    (Span){source->start + start, source->start + old.starts.items[from]},
                    arena_string(arena, new.text + new_start, new.starts.items[to] - new_start)));
    }
    return edits;
}
