/* The compiler's diagnostics, as the protocol has them. */
#include "editor/lsp/diagnostics.h"
#include "editor/lsp/positions.h"

enum { SEVERITY_ERROR = 1, SEVERITY_WARNING = 2 };

static void add(File *file, json_t *range, const Diagnostic *diagnostic) {
    json_t *made = json_pack("{sosiss*ssso}", "range", range, "severity",
                             diagnostic->is_error ? SEVERITY_ERROR : SEVERITY_WARNING, "code",
                             diagnostic->warning_name, "source", "pl7c", "message",
                             json_text(diagnostic->message));
    file->found = file->found ? file->found : json_array();
    json_array_append_new(file->found, made);
}

void report_line(File *file, uint32_t line, const char *message) {
    for (size_t rank = 0; rank < json_array_size(file->found); rank++)
        if (json_integer_value(
                json_at(json_array_get(file->found, rank), "range", "start", "line", NULL)) == line)
            return;
    add(file, range_of_line(line), &(Diagnostic){.is_error = true, .message = message});
}

/* A file that two applications share gets the diagnostics of the first that has any. */
void gather_diagnostics(const Analysis *analysis) {
    const Diagnostics *diagnostics = &analysis->diagnostics;
    const FileList files = analysis->application.files;
    Arena scratch = {0};
    NOTES(bool) are_settled = {0};
    for (size_t rank = 0; rank < files.count; rank++)
        *NOTE(&scratch, are_settled, files.items[rank]) = files.items[rank]->found;
    for (size_t rank = 0; rank < diagnostics->list.count; rank++) {
        Diagnostic diagnostic = diagnostics->list.items[rank];
        File *file = file_at(analysis, diagnostic.span.start);
        const Provenance *origin = origin_at(diagnostics->sources, diagnostic.span.start);
        if (origin && origin->where)
            diagnostic.message =
                arena_format(&scratch, "%s: %s", origin->where, diagnostic.message);
        if (!*NOTE(&scratch, are_settled, file))
            add(file, range_of(analysis, diagnostic.span), &diagnostic);
    }
    arena_free(&scratch);
}

void publish_diagnostics(Transport *transport, File *file, bool with_version) {
    json_t *found = file->found;
    const bool is_same = found ? json_equal(found, file->published) : !file->published;
    if (!is_same ||
        (file->is_open && file->is_in_use && file->published_revision != file->revision))
        send_call(transport, NULL, "textDocument/publishDiagnostics",
                  json_pack("{ssso*so}", "uri", file->uri, "version",
                            with_version && file->is_open ? json_integer(file->version) : NULL,
                            "diagnostics", found ? json_incref(found) : json_array()));
    json_decref(file->published);
    file->published = found;
    file->found = NULL;
    file->published_revision = file->revision;
}
