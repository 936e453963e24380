/* The language server, and the passes that the driver hands it. */
#ifndef EDITOR_LSP_LSP_H
#define EDITOR_LSP_LSP_H

#include "model/dialect.h"
#include "syntax/parser.h"

typedef VECTOR(const char *) Paths;

/* `arguments` is a line of a project file, or null for those that pl7c was started with. */
typedef struct Passes {
    /* False if pl7c would refuse the arguments. */
    bool (*list_files)(const struct Passes *passes, Arena *arena, const char *arguments,
                       Paths *files);
    /* Parses the diagnostics' sources. It always gives a dialect. */
    const Syntax *(*read)(const struct Passes *passes, Diagnostics *diagnostics,
                          const char *arguments, TokenLog *log, const Dialect **dialect);
    const Program *(*check)(const Syntax *syntax, const Dialect *dialect);
} Passes;

/* Talks on standard input and output until the client is done. Returns the exit status. */
int serve_language(const Passes *passes);

#endif
