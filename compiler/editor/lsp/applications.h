/* Which files make the application that a file is in. */
#ifndef EDITOR_LSP_APPLICATIONS_H
#define EDITOR_LSP_APPLICATIONS_H

#include "editor/lsp/analysis.h"

#define PROJECT_FILE "pl7c.args"

typedef struct Search {
    Arena *arena;
    const Passes *passes;
    Files *files;
} Search;

typedef VECTOR(Application) Applications;

/* projects.c */
bool is_in_any(Applications applications, const File *file);
/* Those that are said to have `file`, which has a source, and those that share a file with them; or
 * else the one that its folder suggests. The faults of a project file join its diagnostics. */
Applications find_applications(const Search *search, File *file);

/* neighbours.c. `file` and those beside it that go with it, in the order of their names. */
FileList find_neighbours(const Search *search, File *file);

#endif
