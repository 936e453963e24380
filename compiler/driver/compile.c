/* The passes, from source files to what was asked for. */
#include "check/check.h"
#include "driver/driver.h"
#include "reports/dumps.h"
#include "reports/ladder/ladder.h"
#include "reports/reports.h"

#include <errno.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

Program *read_program(Diagnostics *diagnostics, const Options *options, bool *is_command_wrong) {
    const Dialect *dialect;
    const Syntax *syntax = read_syntax(diagnostics, options, NULL, &dialect, is_command_wrong);
    const bool is_wanted = options->goal != GOAL_CHECK;
    const bool is_drawn = options->goal == GOAL_DRAWING || options->goal == GOAL_CHART ||
                          (is_wanted && options->with[SERVICE_MONITOR]);
    return syntax->is_unsound ? NULL
                              : check_program(syntax, dialect,
                                              (CheckOptions){.keeps_code = is_wanted,
                                                             .lists_accesses = is_wanted,
                                                             .keeps_tests = is_drawn});
}

/* The same in any order and case. State files depend on it, so it must never change. */
static uint64_t variant_of(Words excluded) {
    uint64_t variant = 0;
    for (size_t rank = 0; rank < excluded.count; rank++) {
        uint64_t hash = 0;
        for (const char *at = excluded.items[rank]; *at; at++)
            hash = (hash ^ ((uint8_t)*at | 0x20U)) * 1099511628211U;
        variant += hash;
    }
    return variant;
}

static const Lowered *lower(Program *program, const Options *options) {
    const char *level = options->optimisation;
    const bool is_plain = level ? level[2] == '0' || level[2] == 'g' : options->debugs;
    return lower_program(program,
                         (LowerOptions){.optimises = !is_plain,
                                        .holds_forces = options->debugs,
                                        .keeps_routines_whole = options->debugs && is_plain,
                                        .measures_coverage = options->measures_coverage});
}

CFiles translate(Program *program, const Options *options, bool may_split) {
    const char *name = source_stem(program->arena, program->diagnostics->sources->files.items[0]);
    const char *services[SERVICE_COUNT + 1] = {0}, **end = services;
    for (Service service = 0; service < SERVICE_COUNT; service++)
        if (options->with[service])
            *end++ = SERVICES[service].name;
    const EmitOptions emitting = {
        .name = name,
        .description = options->with[SERVICE_MONITOR] ? describe_program(program, name) : NULL,
        .variant = variant_of(options->excluded),
        .marks_lines = options->debugs,
        .serves_gdb = options->debugs && options->goal == GOAL_EXECUTABLE,
        .can_force_memory = options->debugs,
        .services = services,
        .may_split = may_split};
    return emit_c(lower(program, options), &emitting);
}

static bool is_same_file(const struct stat *file, Words paths) {
    struct stat other;
    for (size_t rank = 0; rank < paths.count; rank++)
        if (stat(paths.items[rank], &other) == 0 && S_ISREG(other.st_mode) &&
            other.st_dev == file->st_dev && other.st_ino == file->st_ino)
            return true;
    return false;
}

static bool check_files(const Options *options) {
    struct stat output;
    for (size_t rank = 0; rank < options->c_sources.count + options->link_inputs.count; rank++) {
        const char *path = rank < options->c_sources.count
                               ? options->c_sources.items[rank]
                               : options->link_inputs.items[rank - options->c_sources.count];
        if (*path != '-' && access(path, R_OK) != 0)
            return complain("%s cannot be read: %s", path, strerror(errno));
    }
    if (options->goal == GOAL_CHECK || stat(options->output, &output) != 0)
        return true;
    if (is_same_file(&output, options->sources) || is_same_file(&output, options->c_sources) ||
        is_same_file(&output, options->link_inputs))
        return complain("the output %s is also an input, and would overwrite it", options->output);
    return !S_ISDIR(output.st_mode) || complain("the output %s is a folder", options->output);
}

static bool load_sources(Arena *arena, const Options *options, Sources *sources) {
    bool are_loaded = true;
    for (size_t rank = 0; rank < options->sources.count; rank++) {
        const char *fault = load_source(arena, sources, options->sources.items[rank]);
        if (fault)
            are_loaded = complain("%s %s", options->sources.items[rank], fault);
    }
    return are_loaded;
}

static Status write_text(Arena *arena, const Options *options, const char *text) {
    return install_output(arena, options->output, text, strlen(text), false) ? STATUS_SUCCESS
                                                                             : STATUS_WRONG_COMMAND;
}

static const char *text_wanted(Program *program, const Options *options) {
    switch (options->goal) {
    case GOAL_XREF: return cross_reference(program);
    case GOAL_CHART: return chart_as_graphviz(program);
    case GOAL_DRAWING: return ladder_as_svg(program);
    case GOAL_CHECKED: return dump_checked(program);
    case GOAL_LOWERED: return dump_lowered(lower(program, options));
    default: return translate(program, options, false).items[0].text;
    }
}

static Status produce(Program *program, const Options *options) {
    if (options->goal == GOAL_CHECK)
        return STATUS_SUCCESS;
    if (options->goal == GOAL_EXECUTABLE || options->goal == GOAL_OBJECT)
        return build(program, options);
    if (options->goal == GOAL_CHART && !program->chart) {
        complain("--chart: the program has no %s to draw", program->dialect->chart.keyword);
        return STATUS_WRONG_PROGRAM;
    }
    const char *text = text_wanted(program, options);
    if (!text)
        complain("--draw: the program has no ladder or IL to draw");
    return text ? write_text(program->arena, options, text) : STATUS_WRONG_PROGRAM;
}

/* The tree is not checked, so that it can be seen for a program that the checker refuses. */
static Status write_tree(Arena *arena, Diagnostics *diagnostics, const Options *options) {
    bool is_command_wrong = false;
    const Dialect *dialect;
    const Syntax *syntax = read_syntax(diagnostics, options, NULL, &dialect, &is_command_wrong);
    print_diagnostics(diagnostics, stderr, options->in_colour);
    if (is_command_wrong || diagnostics->error_count || diagnostics->has_fatal_warning)
        return is_command_wrong ? STATUS_WRONG_COMMAND : STATUS_WRONG_PROGRAM;
    return write_text(arena, options, dump_tree(syntax));
}

static Status write_import(Arena *arena, Diagnostics *diagnostics, const Options *options) {
    bool is_command_wrong = false;
    const char *text = import_sources(arena, diagnostics, options, &is_command_wrong);
    print_diagnostics(diagnostics, stderr, options->in_colour);
    if (is_command_wrong || !text || diagnostics->has_fatal_warning)
        return is_command_wrong ? STATUS_WRONG_COMMAND : STATUS_WRONG_PROGRAM;
    return write_text(arena, options, text);
}

static const char *default_output(Goal goal) {
    switch (goal) {
    case GOAL_EXECUTABLE: return "plc";
    case GOAL_OBJECT: return "plc.o";
    default: return "-";
    }
}

Status compile(Arena *arena, const Options *given) {
    Options options = *given;
    if (!options.output)
        options.output = default_output(options.goal);
    if (options.goal == GOAL_FORMAT)
        return check_files(&options) ? format_files(arena, &options) : STATUS_WRONG_COMMAND;
    Sources sources = {0};
    if (!load_sources(arena, &options, &sources) || !check_files(&options))
        return STATUS_WRONG_COMMAND;
    Diagnostics diagnostics = {.arena = arena, .sources = &sources, .options = options.warnings};
    if (options.goal == GOAL_IMPORT)
        return write_import(arena, &diagnostics, &options);
    if (options.goal == GOAL_TREE)
        return write_tree(arena, &diagnostics, &options);
    bool is_command_wrong = false;
    Program *program = read_program(&diagnostics, &options, &is_command_wrong);
    if (program && program->exchange_at.start &&
        (program->dialect->units.has_ports || options.links_needed_services))
        options.with[SERVICE_MODBUS] = true;
    if (program && program->exchange_at.start && options.goal <= GOAL_C &&
        !options.with[SERVICE_MODBUS])
        report_error(&diagnostics, program->exchange_at,
                     "%s needs Modbus: build with --with=modbus",
                     quote(&diagnostics, program->exchange_at));
    options.with[SERVICE_GPIO] = program && program->gpios.count;
    if (program && program->gpios.count && options.goal == GOAL_OBJECT)
        report_error(&diagnostics, program->gpios.items[0].span,
                     "GPIO does not go with -c: only the ordinary executable drives the lines");
    options.with[SERVICE_SERIAL] = program && program->serial_at.start;
    if (options.with[SERVICE_SERIAL] && options.goal == GOAL_OBJECT)
        report_error(&diagnostics, program->serial_at,
                     "%s does not go with -c, since only the ordinary executable opens serial "
                     "ports: declare the functions for text with FUNCTION and supply them in C",
                     quote(&diagnostics, program->serial_at));
    print_diagnostics(&diagnostics, stderr, options.in_colour);
    if (is_command_wrong || !program || diagnostics.error_count || diagnostics.has_fatal_warning)
        return is_command_wrong ? STATUS_WRONG_COMMAND : STATUS_WRONG_PROGRAM;
    diagnostics.list.count = 0;
    const Status status = produce(program, &options);
    print_diagnostics(&diagnostics, stderr, options.in_colour);
    return status;
}
