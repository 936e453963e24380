/* Keeps what the open files need, and frees all else, so that the server does not grow. */
#include "editor/lsp/workspace.h"
#include "editor/lsp/applications.h"
#include "editor/lsp/diagnostics.h"
#include "editor/lsp/paths.h"
#include "editor/lsp/survey.h"

#include <string.h>

static void add_applications(const Search *search, Applications *all, File *file) {
    file->is_in_use = true;
    decode_file(file);
    if (file->fault)
        report_line(file, 0, arena_format(search->arena, "this file %s", file->fault));
    if (!file->source || is_in_any(*all, file) ||
        strcmp(name_in_folder(file->path), PROJECT_FILE) == 0)
        return;
    const Applications found = find_applications(search, file);
    for (size_t rank = 0; rank < found.count; rank++)
        PUSH(search->arena, *all, found.items[rank]);
}

static Analysis *find_current(const Workspace *workspace, Application application) {
    FOR_EACH (Analysis, analysis, workspace->analyses)
        if (is_current(analysis, application))
            return analysis;
    return NULL;
}

static void sweep_analyses(Workspace *workspace) {
    for (Analysis **link = &workspace->analyses, *analysis; (analysis = *link);) {
        if (analysis->is_in_use) {
            analysis->is_in_use = false;
            link = &analysis->next;
        } else {
            *link = analysis->next;
            free_analysis(analysis);
        }
    }
}

static void add_analyses(Workspace *workspace, Applications applications) {
    for (size_t rank = 0; rank < applications.count; rank++) {
        if (find_current(workspace, applications.items[rank]))
            continue;
        Analysis *analysis = read_application(workspace->passes, applications.items[rank], NULL);
        check_application(workspace->passes, analysis);
        analysis->next = workspace->analyses;
        workspace->analyses = analysis;
    }
}

/* The old ones go first, so that their memory serves the new. */
static void analyse(Workspace *workspace, Applications applications) {
    for (size_t rank = 0; rank < applications.count; rank++) {
        Analysis *current = find_current(workspace, applications.items[rank]);
        if (current)
            current->is_in_use = true;
    }
    sweep_analyses(workspace);
    add_analyses(workspace, applications);
}

void refresh_workspace(Workspace *workspace, Transport *transport, bool with_versions) {
    Arena scratch = {0};
    const Search search = {&scratch, workspace->passes, &workspace->files};
    Applications applications = {0};
    FOR_EACH (File, file, workspace->files.first)
        if (file->is_open)
            add_applications(&search, &applications, file);
    File *asked = workspace->asked && !is_scenario(workspace->asked)
                      ? use_file(&workspace->files, workspace->asked)
                      : NULL;
    if (asked && !asked->is_open)
        add_applications(&search, &applications, asked);
    analyse(workspace, applications);
    FOR_EACH (const Analysis, analysis, workspace->analyses)
        gather_diagnostics(analysis);
    FOR_EACH (File, file, workspace->files.first)
        publish_diagnostics(transport, file, with_versions);
    sweep_files(&workspace->files);
    arena_free(&scratch);
}

static bool needs_any(const Survey *survey, const Index *index) {
    for (size_t rank = 0; rank < survey->needs.count; rank++)
        if (map_find(&index->globals, survey->needs.items[rank]) ||
            map_find(&index->others, survey->needs.items[rank]))
            return true;
    return false;
}

bool analyse_other_users(Workspace *workspace, Analysis *own) {
    const Index *index = index_of(own);
    Arena scratch = {0};
    const Search search = {&scratch, workspace->passes, &workspace->files};
    FOR_EACH (File, file, workspace->files.first)
        if (file->source && file->survey && !analysis_with(workspace->analyses, file) &&
            needs_any(file->survey, index))
            add_analyses(workspace, find_applications(&search, file));
    arena_free(&scratch);
    FOR_EACH (const Analysis, analysis, workspace->analyses)
        if (!is_current(analysis, analysis->application))
            return false;
    return true;
}

Analysis *analysis_with(Analysis *first, const File *file) {
    FOR_EACH (Analysis, analysis, first)
        if (source_of(analysis, file))
            return analysis;
    return NULL;
}

void close_workspace_files(Workspace *workspace) {
    sweep_analyses(workspace);
    sweep_files(&workspace->files);
}
