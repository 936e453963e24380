/* The compiler's passes, on a file in memory. */
#include "dialects/dialects.h"
#include "driver/driver.h"
#include "editor/format/format.h"
#include "fuzz.h"
#include "reports/ladder/ladder.h"
#include "reports/reports.h"

#include <assert.h>
#include <string.h>

/* Some inputs are cut in two after a line, since offsets count through all the files. */
static bool add_files(Arena *arena, Sources *sources, const uint8_t *bytes, size_t size) {
    const uint8_t *cut = size % 13 == 1 ? memchr(bytes + size / 2, '\n', size - size / 2) : NULL;
    const size_t first = cut ? (size_t)(cut + 1 - bytes) : size;
    return !add_source(arena, sources, "first.st", bytes, first) &&
           (!cut || !add_source(arena, sources, "second.st", cut + 1, size - first));
}

static void produce(Program *program, const Options *options, size_t size) {
    if (size % 5 > 1) {
        translate(program, options, size % 3 != 0);
        return;
    }
    ladder_as_svg(program);
    cross_reference(program);
    if (program->chart)
        chart_as_graphviz(program);
}

void run_passes(const uint8_t *bytes, size_t size, const char *dialect, const char *excluded) {
    Arena arena = {0};
    Sources sources = {0};
    /* The size picks the options, so that an input stays a plain file that pl7c can be given. */
    Options options = {.goal = size % 5 ? GOAL_C : GOAL_CHECK,
                       .dialect = dialect_named(dialect),
                       .debugs = size % 4 == 0,
                       .with[SERVICE_MODBUS] = true,
                       .with[SERVICE_MONITOR] = size % 2,
                       .warnings.all = true};
    if (size % 5 == 1)
        options.goal = GOAL_DRAWING;
    if (excluded)
        add_word(&arena, &options.excluded, excluded);
    if (add_files(&arena, &sources, bytes, size)) {
        Diagnostics diagnostics = {
            .arena = &arena, .sources = &sources, .options = options.warnings};
        bool is_command_wrong = false;
        Program *program = read_program(&diagnostics, &options, &is_command_wrong);
        assert((program || diagnostics.error_count) && "a refusal must give its reason");
        if (program && !diagnostics.error_count && options.goal != GOAL_CHECK)
            produce(program, &options, size);
        print_diagnostics(&diagnostics, stderr, size % 2);
    }
    arena_free(&arena);
}

void run_import(const uint8_t *bytes, size_t size, const char *name) {
    Arena arena = {0};
    Sources sources = {0};
    const Options options = {.goal = GOAL_IMPORT, .dialect = &PL7_DIALECT};
    if (!add_source(&arena, &sources, name, bytes, size)) {
        Diagnostics diagnostics = {.arena = &arena, .sources = &sources};
        bool is_command_wrong = false;
        const char *text = import_sources(&arena, &diagnostics, &options, &is_command_wrong);
        assert((text || diagnostics.error_count || is_command_wrong) &&
               "a refusal must give its reason");
        print_diagnostics(&diagnostics, stderr, size % 2);
        if (text)
            run_passes((const uint8_t *)text, strlen(text), "pl7", NULL);
    }
    arena_free(&arena);
}

void run_formatter(const uint8_t *bytes, size_t size, const char *dialect) {
    Arena arena = {0};
    const Formatted once = format_text(&arena, "first.st", (const char *)bytes, size,
                                       dialect_named(dialect), (WarningOptions){0});
    assert((once.text || once.refusal || once.diagnostics->error_count) &&
           "a refusal must give its reason");
    if (once.text) {
        const Formatted twice = format_text(&arena, "first.st", once.text, strlen(once.text),
                                            dialect_named(dialect), (WarningOptions){0});
        assert(twice.text && strcmp(once.text, twice.text) == 0);
    }
    arena_free(&arena);
}
