/* What a state says of its program, so that another program can tell what has changed. */
#include "emit/emitter.h"

#include <string.h>

static void put_names(Buffer *out, const char *field, Buffer *names) {
    putf(out, "    .%s = ", field);
    put_string(out, names->text ? names->text : "", names->length);
    put(out, ",\n");
    buffer_free(names);
}

static void put_step_names(Emitter *emitter) {
    const Lowered *lowered = emitter->lowered;
    Buffer names = {0};
    for (int32_t slot = 0; slot < lowered->slot_count; slot++) {
        const Step *step = lowered->slots[slot];
        const char *name = step && !step->expansion ? step->name : "";
        /* A PC3000 step's number is only its place in the source. */
        if (*name && step->symbol && !step->symbol->address)
            name = step->symbol->name;
        put_bytes(&names, name, strlen(name) + 1);
    }
    put_names(emitter->out, "step_names", &names);
}

static void put_tested_edges(Emitter *emitter, const Area *area, const char *suffix) {
    if (area->has_history && !area->history_marks)
        return;
    Buffer *out = emitter->out;
    const char *name = arena_format(emitter->arena, "%s%s", area->name, suffix);
    int count = 0;
    put(out, "        {");
    put_string(out, name, strlen(name));
    put(out, ", (const uint32_t[]){");
    for (int32_t rank = 0; area->has_history && rank < area->count; rank++)
        if (area->history_marks[rank])
            putf(out, ++count % 16 ? "%d, " : "%d,\n            ", (int)rank);
    putf(out, "0}, %d},\n", count);
}

void put_outline(Emitter *emitter) {
    const Program *program = emitter->program;
    Buffer *out = emitter->out;
    put(out, "#ifdef __unix__\nconst pl7_outline pl7_program_outline = {\n");
    put_names(out, "initial_names", &emitter->initial_names);
    put_step_names(emitter);
    put_writers(emitter);
    put_indexed_inputs(emitter);
    put_constants(emitter);
    put_timed_objects(emitter);
    if (program->chart) {
        put(out, "    .chart = &pl7_program_chart,\n");
        put_step_graphs(emitter);
    }
    put(out, "    .tested_edges = (const pl7_tested_edges[]){\n");
    if (program->bits.has_history)
        put_tested_edges(emitter, &program->bits, "");
    for (size_t rank = 0; emitter->outputs_have_history && rank < emitter->outputs.count; rank++)
        put_tested_edges(emitter, emitter->outputs.items[rank], " out");
    put(out, "        {0}}};\n#endif\n\n");
}
