/* The open files, and an analysis of each application that they are in. */
#ifndef EDITOR_LSP_WORKSPACE_H
#define EDITOR_LSP_WORKSPACE_H

#include "editor/lsp/analysis.h"
#include "editor/lsp/transport.h"

typedef struct Workspace {
    const Passes *passes;
    Files files;
    Analysis *analyses;
    const char *asked; /* the path that a request is about, which need not be open; or null */
} Workspace;

/* Analyses what has changed, in the editor or on the disk, and publishes the diagnostics. */
void refresh_workspace(Workspace *workspace, Transport *transport, bool with_versions);
/* Adds, until the next refresh, the programs beside `own` that are not open and use its names.
 * False if a file has changed on the disk since the refresh: no analysis may then be read. */
bool analyse_other_users(Workspace *workspace, Analysis *own);
/* The first from `first` on that has the file, or null. Good from a refresh until the next edit. */
Analysis *analysis_with(Analysis *first, const File *file);
void close_workspace_files(Workspace *workspace);

#endif
