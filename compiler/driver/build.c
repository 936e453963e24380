/* From generated C to an executable or an object. */
#include "driver/driver.h"

#include <stdlib.h>
#include <string.h>

/* What a program that drives the scans may call, and so what an object must hold. */
static const char PUBLIC_API[] =
    "pl7_start pl7_run pl7_get_mode pl7_find pl7_get pl7_save pl7_set_calendar";

/* Put before each C file, so that a definition that differs from its FUNCTION is an error. It
 * includes nothing, which would come too early for the file's own feature macros. */
static bool write_prototypes(const char *path, Program *program) {
    const char *text = arena_format(
        program->arena,
        "#define uint8_t __UINT8_TYPE__\n#define int16_t __INT16_TYPE__\n"
        "#define int32_t __INT32_TYPE__\n#define pl7_dword int32_t\n#define pl7_real float\n"
        "#line 1 \"<the PL7 program's FUNCTIONs>\"\n%s"
        "#undef uint8_t\n#undef int16_t\n#undef int32_t\n#undef pl7_dword\n#undef pl7_real\n",
        emit_prototypes(program));
    return write_file(path, text, strlen(text));
}

static bool add_user_code(const Toolchain *toolchain, Program *program, Jobs *jobs,
                          Words *objects) {
    Arena *arena = toolchain->arena;
    const Options *options = toolchain->options;
    const char *prototypes = arena_format(arena, "%s/functions.h", toolchain->workspace);
    for (size_t rank = 0; rank < options->c_sources.count; rank++) {
        const char *object = arena_format(arena, "%s/user-%zu.o", toolchain->workspace, rank);
        const char *const rest[] = {"-I", toolchain->include_folder,      "-include", prototypes,
                                    "-c", options->c_sources.items[rank], "-o",       object};
        Job job = {0};
        add_words(arena, &job.command, toolchain->compiler);
        add_split(arena, &job.command, level_for_effort(toolchain, EFFORT_LOOPS));
        add_words(arena, &job.command, toolchain->user_flags);
        add_words(arena, &job.command, options->c_flags);
        add_word(arena, &job.command, flag_that_hides(arena, toolchain->workspace));
        for (size_t word = 0; word < LENGTH_OF(rest); word++)
            add_word(arena, &job.command, rest[word]);
        PUSH(arena, *jobs, job);
        add_word(arena, objects, object);
    }
    return !options->c_sources.count || write_prototypes(prototypes, program);
}

static bool compile_all(const Toolchain *toolchain, Program *program, Words *objects) {
    Jobs jobs = {0};
    if (!add_units(toolchain, translate(program, toolchain->options, true), &jobs, objects))
        return false;
    const size_t generated = jobs.count;
    if (!add_user_code(toolchain, program, &jobs, objects))
        return false;
    const bool is_done =
        run_jobs(toolchain->arena, jobs.items, jobs.count, toolchain->options->is_verbose);
    if (!explain_missing_c_library(toolchain, jobs.items, generated))
        show_failure(
            "the C compiler failed, which is a fault of the toolchain, of CFLAGS or of pl7c, "
            "not of the program",
            jobs.items, generated);
    for (size_t rank = 0; rank < jobs.count; rank++) {
        const Job *job = &jobs.items[rank];
        if (job->log && (rank >= generated || (toolchain->options->is_verbose && !job->has_failed)))
            fputs(job->log, stderr);
        if (rank >= generated && job->has_failed)
            complain("%s could not be compiled",
                     toolchain->options->c_sources.items[rank - generated]);
    }
    return is_done;
}

static bool make_link_command(const Toolchain *toolchain, Words objects, const char *output,
                              Words *link) {
    Arena *arena = toolchain->arena;
    const Options *options = toolchain->options;
    const bool is_object = options->goal == GOAL_OBJECT;
    add_words(arena, link, toolchain->compiler);
    add_words(arena, link, toolchain->user_flags);
    if (is_object) {
        Words names = {0};
        add_split(arena, link, "-r -nostdlib -fno-sanitize=all -Wl,--unique");
        add_split(arena, &names, PUBLIC_API);
        for (size_t rank = 0; rank < names.count; rank++)
            add_word(arena, link, arena_format(arena, "-Wl,-u,%s", names.items[rank]));
    } else {
        add_split(arena, link,
                  options->is_static ? "-Wl,--gc-sections -static" : "-Wl,--gc-sections");
        add_split(arena, link, linker_flags(toolchain));
        /* -Ofast and its kin would link in code that flushes denormals before %S18 can see them. */
        add_split(arena, link, "-O2 -fno-fast-math -fno-unsafe-math-optimizations");
        add_word(arena, link, "-Wl,-u,pl7_io_driver"); /* which may be in the user's archive */
    }
    add_word(arena, link, "-o");
    add_word(arena, link, output);
    add_words(arena, link, objects);
    add_words(arena, link, options->link_inputs);
    const size_t first_archive = link->count;
    if (!add_runtime(toolchain, link))
        return false;
    if (options->debugs && !is_object)
        link_for_debugger(toolchain, link, first_archive);
    if (!is_object) {
        add_service_libraries(toolchain, link);
        add_split(arena, link, getenv("LDLIBS"));
        add_split(arena, link, "-pthread -Wl,--as-needed -lm");
    }
    return true;
}

/* In the words of GNU ld, gold or lld. */
static bool is_reported_undefined(Arena *arena, const char *log, const char *name) {
    return strstr(log, arena_format(arena, "undefined reference to `%s'", name)) ||
           strstr(log, arena_format(arena, "undefined reference to '%s'", name)) ||
           strstr(log, arena_format(arena, "undefined symbol: %s\n", name));
}

static bool report_missing_functions(const Program *program, const char *log) {
    for (size_t rank = 0; rank < program->symbols.count; rank++) {
        const Symbol *symbol = program->symbols.items[rank];
        const char *name = symbol->function ? symbol->function->function : NULL;
        if (name && is_reported_undefined(program->arena, log, name))
            report_error(program->diagnostics, symbol->span,
                         "%s is declared, but no C file or library on the command line defines %s",
                         symbol->name, name);
    }
    return program->diagnostics->error_count;
}

static Status link_and_install(const Toolchain *toolchain, const Program *program, Words objects) {
    const Options *options = toolchain->options;
    const char *linked = arena_format(toolchain->arena, "%s/output", toolchain->workspace);
    Job link = {0};
    size_t size = 0;
    if (!make_link_command(toolchain, objects, linked, &link.command))
        return STATUS_WRONG_COMMAND;
    if (!run_jobs(toolchain->arena, &link, 1, options->is_verbose)) {
        if (link.log && report_missing_functions(program, link.log))
            return STATUS_WRONG_PROGRAM;
        if (!link.log || !explain_missing_library(toolchain, link.log))
            show_failure("linking failed", &link, 1);
        return STATUS_WRONG_COMMAND;
    }
    const char *bytes = read_file(toolchain->arena, linked, &size);
    if (!bytes)
        complain("%s made no output", link.command.items[0]);
    return bytes && install_output(toolchain->arena, options->output, bytes, size,
                                   options->goal == GOAL_EXECUTABLE)
               ? STATUS_SUCCESS
               : STATUS_WRONG_COMMAND;
}

Status build(Program *program, const Options *options) {
    Cache cache;
    Toolchain toolchain = {.arena = program->arena, .options = options, .cache = &cache};
    if (!open_cache(program->arena, &cache) || !find_toolchain(&toolchain))
        return STATUS_WRONG_COMMAND;
    Words objects = {0};
    Status status = STATUS_WRONG_COMMAND;
    if ((toolchain.workspace = open_workspace(program->arena)) &&
        compile_all(&toolchain, program, &objects))
        status = link_and_install(&toolchain, program, objects);
    trim_cache(&cache);
    close_workspace();
    return status;
}
