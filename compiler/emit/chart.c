/* The tables that the Grafcet engine works from. */
#include "emit/emitter.h"

static void put_steps(Emitter *emitter, const Chart *chart) {
    put(emitter->out, "static const pl7_step steps[] = {\n");
    for (int32_t slot = 0; slot < chart->slot_count; slot++) {
        const Step *step = chart->slots[slot];
        if (!step) {
            put(emitter->out, "    {.macro = PL7_NO_MACRO},\n");
            continue;
        }
        putf(emitter->out, "    /* %s */ {%s", step->name, use_function(emitter, step->test));
        for (int kind = 0; kind < ACTION_KINDS; kind++)
            putf(emitter->out, ", %s", use_function(emitter, step->actions[kind]));
        putf(emitter->out, ", %u, %zu, ",
             step->transitions.count ? step->transitions.items[0]->number : 0,
             step->transitions.count);
        if (step->graph && step->graph->macro)
            putf(emitter->out, "%d},\n", (int)step->graph->macro->slot);
        else
            put(emitter->out, "PL7_NO_MACRO},\n");
    }
    put(emitter->out, "};\n\n");
}

/* Each list ends with a row that is never read, since C has no empty arrays. */
static void put_transitions(Emitter *emitter, const Chart *chart) {
    Buffer links = {0};
    size_t link_count = 0;
    put(emitter->out, "static const pl7_transition transitions[] = {\n");
    for (int32_t slot = 0; slot < chart->slot_count; slot++) {
        for (size_t own = 0; chart->slots[slot] && own < chart->slots[slot]->transitions.count;
             own++) {
            const Transition *transition = chart->slots[slot]->transitions.items[own];
            putf(emitter->out, "    {%zu, %zu, %zu},\n", link_count, transition->sources.count,
                 transition->targets.count);
            link_count += transition->sources.count + transition->targets.count;
            put(&links, "   ");
            for (size_t rank = 0; rank < transition->sources.count; rank++)
                putf(&links, " %d,", (int)exit_of(transition->sources.items[rank])->slot);
            for (size_t rank = 0; rank < transition->targets.count; rank++)
                putf(&links, " %d,", (int)entry_of(transition->targets.items[rank])->slot);
            put(&links, "\n");
        }
    }
    putf(emitter->out, "    {0, 0, 0}};\n\nstatic const uint16_t links[] = {\n%s    0};\n\n",
         links.text ? links.text : "");
    buffer_free(&links);
}

void put_chart(Emitter *emitter) {
    const Chart *chart = emitter->program->chart;
    Buffer *out = emitter->out;
    int initial_count = 0;
    put_steps(emitter, chart);
    put_transitions(emitter, chart);
    put(out, "static const uint16_t initial_steps[] = {");
    for (int32_t slot = 0; slot < chart->slot_count; slot++) {
        if (chart->slots[slot] && chart->slots[slot]->is_initial) {
            putf(out, "%d, ", (int)slot);
            initial_count++;
        }
    }
    putf(out,
         "0};\n"
         "static pl7_step_work step_work[%d];\n"
         "static uint16_t active_list[%zu], changed_list[%zu];\n"
         "static uint32_t fired_list[%zu];\n\n",
         (int)chart->slot_count, (size_t)chart->slot_count, (size_t)chart->slot_count,
         chart->transitions.count + 1);
    putf(out,
         "const pl7_chart pl7_program_chart = {\n"
         "    .steps = steps, .transitions = transitions, .links = links, .initial_steps = "
         "initial_steps,\n"
         "    .slot_count = %d, .first_macro = %d, .initial_count = %d,\n"
         "    .active = PLC.X, .times = PLC.X_time, .since = PLC.X_since, .work = step_work,\n"
         "    .active_list = active_list, .changed_list = changed_list, .fired_list = "
         "fired_list};\n\n",
         (int)chart->slot_count, (int)chart->macros.area->offset, initial_count);
}
