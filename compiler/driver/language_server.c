/* --lsp: hands the passes to the language server. */
#include "check/check.h"
#include "driver/driver.h"
#include "editor/lsp/lsp.h"

typedef struct GivenPasses {
    Passes passes;
    const Options *options;
} GivenPasses;

/* Null if the arguments are wrong. */
static const Options *options_for(const Passes *passes, Arena *arena, const char *arguments) {
    if (!arguments)
        return ((const GivenPasses *)passes)->options;
    Words words = {0};
    add_split(arena, &words, "pl7c --lsp");
    add_split(arena, &words, arguments);
    Options *options = NEW_ARRAY(arena, Options, 1);
    Status status;
    return read_command_line(arena, (int)words.count, (char **)words.items, options, &status)
               ? options
               : NULL;
}

static bool list_files(const Passes *passes, Arena *arena, const char *arguments, Paths *files) {
    const Options *options = options_for(passes, arena, arguments);
    if (options)
        *files = (Paths){options->sources.items, options->sources.count};
    return options;
}

static const Syntax *read_sources(const Passes *passes, Diagnostics *diagnostics,
                                  const char *arguments, TokenLog *log, const Dialect **dialect) {
    const Options *options = options_for(passes, diagnostics->arena, arguments);
    bool is_command_wrong = false;
    diagnostics->options = options->warnings;
    Syntax *syntax = read_syntax(diagnostics, options, log, dialect, &is_command_wrong);
    if (!*dialect) {
        *dialect = options->dialect;
        syntax->lexicon = &options->dialect->lexicon;
    }
    return syntax;
}

static const Program *check(const Syntax *syntax, const Dialect *dialect) {
    return check_program(syntax, dialect, (CheckOptions){0});
}

int run_language_server(const Options *options) {
    const GivenPasses given = {{list_files, read_sources, check}, options};
    return serve_language(&given.passes);
}
