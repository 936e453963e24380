/* Formatting, as edits of the lines that change, so that an editor keeps its cursor and marks. */
#include "editor/format/format.h"
#include "editor/lsp/requests.h"

#include <string.h>

/* How many lines, of both texts together, a change may span before it is taken to run to the end.
 */
enum { LONGEST_CHANGE = 200 };
enum { MESSAGE_ERROR = 1, MESSAGE_WARNING = 2 };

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

/* A warning that the editor does not show yet can only be about a rung that had slid. */
static bool is_news(const Diagnostics *shown, const Source *source, const Diagnostic *warning) {
    for (size_t rank = 0; rank < shown->list.count; rank++)
        if (shown->list.items[rank].span.start == source->start - 1 + warning->span.start &&
            strcmp(shown->list.items[rank].message, warning->message) == 0)
            return false;
    return strcmp(warning->warning_name, "near-junction") == 0;
}

/* Once a rung is redrawn nothing shows that its wiring was a guess, so the user is told now. False
 * if -Werror forbids that. */
static bool tell_of_mending(Request *request, const Source *source, const Diagnostics *found) {
    Buffer lines = {0};
    bool is_allowed = true;
    for (size_t rank = 0; rank < found->list.count; rank++) {
        const Diagnostic *warning = &found->list.items[rank];
        if (!is_news(&request->analysis->diagnostics, source, warning))
            continue;
        putf(&lines, "\n%s: %s", site_at(request->arena, found->sources, warning->span.start),
             warning->message);
        is_allowed &= !warning->is_error;
    }
    if (lines.length)
        send_call(
            request->transport, NULL, "window/showMessage",
            json_pack("{siso}", "type", is_allowed ? MESSAGE_WARNING : MESSAGE_ERROR, "message",
                      json_text(arena_format(
                          request->arena, "%s%s",
                          is_allowed ? "Formatting lines up what had slid: check the wiring."
                                     : "Not formatted, since near-junction counts as an error.",
                          lines.text))));
    buffer_free(&lines);
    return is_allowed;
}

/* Null if the file is to be left alone. An error would be shown at each save, beside the
 * diagnostics. */
static const char *formatted_text(Request *request, const Source *source) {
    const Analysis *analysis = request->analysis;
    const char *text = analysis->has_syntax_errors ? NULL
                                                   : format_parsed(request->arena, analysis->syntax,
                                                                   source, analysis->dialect);
    if (text)
        return text;
    const Formatted formatted =
        format_text(request->arena, source->path, source->text, source->length, analysis->dialect,
                    analysis->diagnostics.options);
    return formatted.text && tell_of_mending(request, source, formatted.diagnostics)
               ? formatted.text
               : NULL;
}

json_t *answer_formatting(Request *request) {
    Arena *arena = request->arena;
    const Source *source = source_of(request->analysis, request->file);
    const char *text = formatted_text(request, source);
    if (!text)
        return NULL;
    const Lines old = cut_into_lines(arena, source->text), new = cut_into_lines(arena, text);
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
