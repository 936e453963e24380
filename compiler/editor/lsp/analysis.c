/* Runs the passes over an application, in an arena that holds all they make. */
#include "editor/lsp/analysis.h"

#include <stdlib.h>
#include <string.h>

Analysis *read_application(const Passes *passes, Application application,
                           const Source *const *texts) {
    Analysis *analysis = must_reallocate(NULL, sizeof *analysis);
    Arena *arena = &analysis->arena;
    *analysis = (Analysis){.diagnostics = {.arena = arena, .sources = &analysis->sources}};
    if (application.arguments)
        analysis->application.arguments =
            arena_string(arena, application.arguments, strlen(application.arguments));
    analysis->revisions = NEW_ARRAY(arena, uint64_t, application.files.count);
    for (size_t rank = 0; rank < application.files.count; rank++) {
        File *file = application.files.items[rank];
        analysis->revisions[rank] = file->revision;
        PUSH(arena, analysis->application.files, file);
        append_source(arena, &analysis->sources, texts ? texts[rank] : file->source);
    }
    analysis->syntax = passes->read(passes, &analysis->diagnostics, application.arguments,
                                    &analysis->tokens, &analysis->dialect);
    analysis->has_syntax_errors = analysis->diagnostics.error_count;
    return analysis;
}

void check_application(const Passes *passes, Analysis *analysis) {
    if (!analysis->syntax->is_unsound)
        analysis->program = passes->check(analysis->syntax, analysis->dialect);
}

void free_analysis(Analysis *analysis) {
    free_tokens(&analysis->tokens);
    arena_free(&analysis->arena);
    free(analysis);
}

bool is_current(const Analysis *analysis, Application application) {
    const char *own = analysis->application.arguments, *other = application.arguments;
    bool is_same = analysis->application.files.count == application.files.count &&
                   (own && other ? strcmp(own, other) == 0 : own == other);
    for (size_t rank = 0; is_same && rank < application.files.count; rank++)
        is_same = analysis->revisions[rank] == application.files.items[rank]->revision;
    return is_same;
}

Index *index_of(Analysis *analysis) {
    if (!analysis->index)
        analysis->index =
            build_index(analysis->syntax, analysis->dialect, analysis->has_syntax_errors);
    return analysis->index;
}

const Source *source_of(const Analysis *analysis, const File *file) {
    for (size_t rank = 0; rank < analysis->application.files.count; rank++)
        if (analysis->application.files.items[rank] == file)
            return analysis->diagnostics.sources->files.items[rank];
    return NULL;
}

File *file_at(const Analysis *analysis, uint32_t offset) {
    const Sources *sources = analysis->diagnostics.sources;
    const Source *source = source_at(sources, offset);
    size_t rank = 0;
    while (sources->files.items[rank] != source)
        rank++;
    return analysis->application.files.items[rank];
}
