/* Each file's diagnostics, which are gathered anew and sent if they have changed. */
#ifndef EDITOR_LSP_DIAGNOSTICS_H
#define EDITOR_LSP_DIAGNOSTICS_H

#include "editor/lsp/analysis.h"
#include "editor/lsp/transport.h"

/* An error that no pass found. Lines count from 0. */
void report_line(File *file, uint32_t line, const char *message);
void gather_diagnostics(const Analysis *analysis);
/* A file that has been edited always gets them, and one that has none now gets an empty list. */
void publish_diagnostics(Transport *transport, File *file, bool with_version);

#endif
