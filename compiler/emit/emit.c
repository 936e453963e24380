/* Puts the functions and tables of an application into one C file, or into several that can be
 * compiled side by side, each with the effort that suits it. An edit changes the file of tables,
 * and as few others as may be. */
#include "emit/debugger.h"
#include "support/cuts.h"
#include "support/hash.h"

/* Below this, starting a second C compiler costs more than it saves. */
enum { SMALL_APPLICATION = 2500 };
/* In weight, which counts several times for code that the C compiler works harder on. */
enum { USUAL_FILE = 4000, LIGHT_FILE = 2800, LONG_BUILD = 40000, MOST_FILES = 40 };
static const uint32_t COSTS[] = {
    [EFFORT_CALLS] = 1, [EFFORT_RUNGS] = 1, [EFFORT_BLOCKS] = 2, [EFFORT_LOOPS] = 3};
/* From here on, the tasks' lists of calls, which each new section changes, get a file apart. */
enum { MANY_ROUTINES = 50 };
/* And from here on the directory, which most edits leave alone. */
enum { MANY_NAMES = 3000 };

typedef struct Files {
    Emitter *emitter;
    const char *prelude;
    Buffer body;
    CFiles done;
} Files;

static void begin_file(Files *files) {
    files->emitter->out = &files->body;
    files->emitter->file_number++;
}

static void end_file(Files *files, CFile file) {
    Emitter *emitter = files->emitter;
    Buffer text = {0};
    put_debug_scopes(emitter);
    put(&text, files->prelude);
    put_bytes(&text, emitter->declarations.text, emitter->declarations.length);
    put(&text, "\n");
    put_bytes(&text, files->body.text, files->body.length);
    file.text = buffer_finish(&text, emitter->arena);
    PUSH(emitter->arena, files->done, file);
    buffer_free(&emitter->declarations);
    buffer_free(&files->body);
}

static bool has_function(const Lowered *lowered, const Routine *routine) {
    return (routine->body || routine->kind != ROUTINE_ACTION) &&
           !lowered_routine(lowered, routine)->stand_in;
}

static Effort effort_for(const Lowered *lowered, const Routine *routine) {
    const LoweredRoutine *note = lowered_routine(lowered, routine);
    if (note->is_hot)
        return EFFORT_LOOPS;
    if (!routine->span.start && lowered->program->routines.count >= MANY_ROUTINES)
        return EFFORT_CALLS;
    return routine->kind == ROUTINE_DFB && !note->entry ? EFFORT_BLOCKS : EFFORT_RUNGS;
}

static uint64_t total_weight(const Lowered *lowered, Effort effort) {
    uint64_t weight = 0;
    for (size_t rank = 0; rank < lowered->program->routines.count; rank++) {
        const Routine *routine = lowered->program->routines.items[rank];
        if (has_function(lowered, routine) && effort_for(lowered, routine) == effort)
            weight += lowered_routine(lowered, routine)->weight;
    }
    return weight;
}

/* Light files add a twentieth to the first build, and repay that only if it is long. The cost goes
 * by doubling, since all files change when it does. */
static uint64_t usual_file_cost(const Lowered *lowered) {
    uint64_t total = 0;
    for (Effort effort = EFFORT_CALLS; effort <= EFFORT_LOOPS; effort++)
        total += COSTS[effort] * total_weight(lowered, effort);
    uint64_t cost = total < LONG_BUILD ? USUAL_FILE : LIGHT_FILE;
    while (total > MOST_FILES * cost)
        cost *= 2;
    return cost;
}

static void put_code_files(Files *files, Effort effort) {
    Emitter *emitter = files->emitter;
    const uint64_t usual_cost = usual_file_cost(emitter->lowered);
    VECTOR(const Routine *) routines = {0};
    VECTOR(Piece) pieces = {0};
    for (size_t rank = 0; rank < emitter->program->routines.count; rank++) {
        const Routine *routine = emitter->program->routines.items[rank];
        const LoweredRoutine *profile = lowered_routine(emitter->lowered, routine);
        if (!has_function(emitter->lowered, routine) ||
            effort_for(emitter->lowered, routine) != effort)
            continue;
        PUSH(emitter->arena, routines, routine);
        PUSH(emitter->arena, pieces,
             ((Piece){profile->weight * COSTS[effort],
                      mark_of(hash_text(EMPTY_HASH, function_name(emitter, routine)))}));
    }
    for (size_t done = 0; done < pieces.count;) {
        const size_t stop = done + first_run(pieces.items + done, pieces.count - done, usual_cost);
        CFile file = {.name = arena_format(emitter->arena, "part-%s",
                                           function_name(emitter, routines.items[done])),
                      .effort = effort};
        begin_file(files);
        for (; done < stop; done++) {
            put_function(emitter, routines.items[done]);
            file.cost += pieces.items[done].weight;
        }
        end_file(files, file);
    }
}

/* Those without a source line go first, before any #line directive can be taken for theirs. */
static void put_whole_application(Files *files) {
    const Program *program = files->emitter->program;
    begin_file(files);
    put_application(files->emitter);
    for (int pass = 0; pass < 2; pass++)
        for (size_t rank = 0; rank < program->routines.count; rank++)
            if (has_function(files->emitter->lowered, program->routines.items[rank]) &&
                (program->routines.items[rank]->span.start != 0) == pass)
                put_function(files->emitter, program->routines.items[rank]);
    end_file(files, (CFile){.name = "part-0", .effort = EFFORT_LOOPS});
}

static const char *prelude_of(Emitter *emitter) {
    Buffer text = {0};
    emitter->out = &text;
    put(&text, "/* Made by pl7c from PL7 source: edit that, not this. */\n");
    put(&text, emitter->options->serves_gdb ? "#include <pl7/debugger.h>\n" : "");
    put(&text, "#include <pl7/generated.h>\n");
    put(&text, emitter->lowered->coverage ? "#include <pl7/coverage.h>\n" : "");
    putf(&text, "#include <%s>\n\n", emitter->program->dialect->runtime.header);
    if (!emitter->is_detached)
        put_memory_types(emitter);
    put_external_prototypes(emitter);
    emitter->out = NULL;
    return buffer_finish(&text, emitter->arena);
}

static void put_tables(Files *files) {
    Emitter *emitter = files->emitter;
    const size_t names = emitter->program->symbols.count + emitter->leaves.count;
    files->prelude = prelude_of(emitter);
    if (names >= MANY_NAMES) {
        begin_file(files);
        put_directory(emitter);
        end_file(files,
                 (CFile){.name = "part-directory", .effort = EFFORT_TABLES, .cost = names / 3});
    }
    begin_file(files);
    put_application(emitter);
    put_links(emitter);
    end_file(files, (CFile){.name = "part-tables", .effort = EFFORT_TABLES, .cost = names / 5});
}

CFiles emit_c(const Lowered *lowered, const EmitOptions *options) {
    const Program *program = lowered->program;
    uint64_t size = program->symbols.count;
    for (Effort effort = EFFORT_CALLS; effort <= EFFORT_LOOPS; effort++)
        size += total_weight(lowered, effort);
    const bool is_worth_splitting =
        size >= SMALL_APPLICATION || (options->serves_gdb && tables_may_hide_symbols(program));
    Emitter emitter = {.program = program,
                       .lowered = lowered,
                       .arena = program->arena,
                       .options = options,
                       .sources = program->diagnostics->sources,
                       .is_detached = options->may_split && is_worth_splitting};
    lay_out_memory(&emitter);
    find_drifts(&emitter);
    Files files = {.emitter = &emitter, .prelude = prelude_of(&emitter)};
    if (!emitter.is_detached) {
        put_whole_application(&files);
        return files.done;
    }
    for (Effort effort = EFFORT_LOOPS; effort >= EFFORT_CALLS; effort--)
        put_code_files(&files, effort);
    emitter.is_detached = false;
    put_tables(&files);
    return files.done;
}

const char *emit_prototypes(const Program *program) {
    Buffer text = {0};
    put_external_prototypes(&(Emitter){.program = program, .arena = program->arena, .out = &text});
    return buffer_finish(&text, program->arena);
}
