/* From files of any kind to one syntax tree, and the dialect that it is in. */
#include "dialects/dialects.h"
#include "driver/driver.h"
#include "import/export.h"
#include "import/m221/project.h"
#include "import/symbol_files.h"
#include "import/symbols.h"

/* A transcript has another length than its project, which moves all the files after it. */
static bool transcribe_projects(Diagnostics *diagnostics, const Options *options) {
    const Sources *given = diagnostics->sources;
    Sources *sources = NEW_ARRAY(diagnostics->arena, Sources, 1);
    bool is_sound = true;
    diagnostics->sources = sources;
    for (size_t rank = 0; rank < given->files.count; rank++) {
        append_source(diagnostics->arena, sources, given->files.items[rank]);
        if (is_xml(given->files.items[rank]))
            is_sound &= transcribe_project(diagnostics, sources,
                                           (ProjectOptions){options->with[SERVICE_MODBUS],
                                                            options->goal == GOAL_IMPORT,
                                                            &dialect_named("m221")->lexicon});
    }
    return is_sound;
}

/* Null after an error. */
static const Dialect *choose_dialect(Diagnostics *diagnostics, const Options *options) {
    const Dialect *chosen = options->has_dialect ? options->dialect : NULL;
    const char *chooser = "--dialect";
    for (size_t rank = 0; rank < diagnostics->sources->files.count; rank++) {
        const Source *source = diagnostics->sources->files.items[rank];
        const Span name = read_dialect_heading(source).name;
        if (!name.start)
            continue;
        const Dialect *named = dialect_in_heading(diagnostics, name);
        if (named && chosen && chosen != named)
            report_error(diagnostics, name, "this file is in the dialect %s, but %s asks for %s",
                         named->name, chooser, chosen->name);
        if (!named || (chosen && chosen != named))
            return NULL;
        chosen = named;
        chooser = source->path;
    }
    return chosen ? chosen : options->dialect;
}

static void parse_files(Syntax *syntax, const Options *options, bool *is_command_wrong) {
    Arena *arena = syntax->arena;
    const Sources *sources = syntax->diagnostics->sources;
    Words left_out = {0};
    add_words(arena, &left_out, options->excluded);
    add_word(arena, &left_out, NULL);
    bool *was_found = NEW_ARRAY(arena, bool, left_out.count);
    for (size_t rank = 0; rank < sources->files.count; rank++) {
        const Source *source = sources->files.items[rank];
        if (is_export(source))
            parse_export(syntax, source, left_out.items, was_found);
        else if (!source->origins.count && is_symbol_file(syntax, source))
            parse_symbol_file(syntax, source);
        else
            parse_source(syntax, source);
    }
    merge_repeated_symbols(syntax);
    for (size_t rank = 0; rank < options->excluded.count; rank++)
        if (!was_found[rank] && !syntax->is_unsound)
            *is_command_wrong = !complain("--exclude: no export has a unit named %s",
                                          options->excluded.items[rank]);
}

Syntax *read_syntax(Diagnostics *diagnostics, const Options *options, struct TokenLog *log,
                    const Dialect **dialect, bool *is_command_wrong) {
    Syntax *syntax =
        NEW(diagnostics->arena, Syntax, .arena = diagnostics->arena, .diagnostics = diagnostics,
            .is_importing = options->goal == GOAL_IMPORT, .log = log);
    *dialect =
        transcribe_projects(diagnostics, options) ? choose_dialect(diagnostics, options) : NULL;
    syntax->is_unsound = !*dialect;
    if (*dialect) {
        syntax->lexicon = &(*dialect)->lexicon;
        parse_files(syntax, options, is_command_wrong);
    }
    return syntax;
}
