/* --import: writes all the inputs as one source, each by the writer that its content calls for. */
#include "check/check.h"
#include "dialects/dialects.h"
#include "driver/driver.h"
#include "import/export.h"
#include "import/marks.h"
#include "import/symbol_files.h"
#include "import/writer.h"
#include "reports/ladder/retyping.h"

#include <string.h>

static void write_file_as_source(Writer *writer, const Program *program, const Source *source) {
    if (source->origins.count) {
        retype(&writer->text, program, source, read_dialect_heading(source).end + 1);
        pass_over(writer, source);
    } else if (is_export(source) || is_symbol_file(writer->syntax, source)) {
        write_exported(writer, source);
    } else {
        write_plain(writer, source);
    }
}

/* Errors are left for when the source is compiled. */
static const Program *check_quietly(const Syntax *syntax, const Dialect *dialect) {
    Syntax *trial = arena_copy(syntax->arena, syntax, sizeof *syntax);
    trial->diagnostics = NEW(syntax->arena, Diagnostics, .arena = syntax->arena,
                             .sources = syntax->diagnostics->sources);
    return check_program(trial, dialect, (CheckOptions){0});
}

/* Once it is text, nothing tells that a preset or a constant is missing. So the warnings are given
 * now, and kept as comments. */
static void note_unknown_values(Writer *writer, const Diagnostics *found) {
    for (size_t rank = 0; rank < found->list.count; rank++) {
        const Diagnostic *item = &found->list.items[rank];
        if (!item->warning_name ||
            strcmp(item->warning_name, WARNING_NAMES[WARN_UNKNOWN_PRESET]) != 0)
            continue;
        report_warning(writer->syntax->diagnostics, WARN_UNKNOWN_PRESET, item->span, "%s",
                       item->message);
        const char *advice = strstr(item->message, ": ");
        const size_t length = advice ? (size_t)(advice - item->message) : strlen(item->message);
        put_as_comment(&writer->text, arena_format(found->arena, "To be declared: %.*s.",
                                                   (int)length, item->message));
        put(&writer->text, "\n");
    }
}

static void put_origin(Writer *writer, const Sources *sources) {
    Arena *arena = writer->syntax->arena;
    Buffer origin = {0};
    for (size_t rank = 0; rank < sources->files.count; rank++) {
        const char *path = sources->files.items[rank]->path, *slash = strrchr(path, '/');
        putf(&origin, "%s%s", rank ? ", " : "Imported from ",
             as_utf8(arena, slash ? slash + 1 : path));
    }
    put_as_comment(&writer->text, buffer_finish(&origin, arena));
    put(&writer->text, "\n");
}

const char *import_sources(Arena *arena, Diagnostics *diagnostics, const Options *options,
                           bool *is_command_wrong) {
    const Dialect *dialect = options->dialect;
    Syntax *syntax = dialect->lexicon.has_il
                         ? read_syntax(diagnostics, options, NULL, &dialect, is_command_wrong)
                         : NULL;
    if (dialect && !dialect->lexicon.has_il)
        *is_command_wrong =
            !complain("--import has nothing to read in --dialect=%s", dialect->name);
    if (!syntax || !dialect || diagnostics->error_count || syntax->is_unsound || *is_command_wrong)
        return NULL;
    const Sources *sources = diagnostics->sources;
    Writer writer = open_writer(syntax);
    put_origin(&writer, sources);
    if (dialect != DIALECTS[0])
        putf(&writer.text, "DIALECT %s;\n", dialect->name);
    const Program *program = check_quietly(syntax, dialect);
    note_unknown_values(&writer, program->diagnostics);
    for (size_t rank = 0; rank < sources->files.count; rank++)
        write_file_as_source(&writer, program, sources->files.items[rank]);
    return buffer_finish(&writer.text, arena);
}
