/* What the passes make of one application's files, kept until one of those changes. */
#ifndef EDITOR_LSP_ANALYSIS_H
#define EDITOR_LSP_ANALYSIS_H

#include "editor/lsp/files.h"
#include "editor/lsp/index.h"
#include "editor/lsp/lsp.h"

typedef struct Application {
    FileList files;
    const char *arguments; /* as Passes takes them */
} Application;

typedef struct Analysis {
    Arena arena;
    Application application; /* the files that have a source, in the order of those */
    uint64_t *revisions;
    Sources sources;
    Diagnostics diagnostics;
    const Dialect *dialect;
    const Syntax *syntax;
    TokenLog tokens;        /* for the formatter */
    const Program *program; /* null if the outline is too broken to check */
    bool has_syntax_errors;
    Index *index; /* see `index_of` */
    bool is_in_use;
    struct Analysis *next;
} Analysis;

/* Only parses. `texts`, if it is not null, has a source for each file, to read instead. */
Analysis *read_application(const Passes *passes, Application application,
                           const Source *const *texts);
void check_application(const Passes *passes, Analysis *analysis);
void free_analysis(Analysis *analysis);
/* Whether it is of that application as it is now. */
bool is_current(const Analysis *analysis, Application application);
/* It is built when it is first needed. */
Index *index_of(Analysis *analysis);

/* Null if it is not among the files. */
const Source *source_of(const Analysis *analysis, const File *file);
File *file_at(const Analysis *analysis, uint32_t offset);

#endif
