/* What the Grafcet engine and the host need to know of each step. */
#include "emit/emitter.h"

typedef VECTOR(int) Numbers;

static int slot_number(const Emitter *emitter, const Step *step) {
    return (int)lowered_step(emitter->lowered, step)->slot;
}

/* Adds to `joins` those of the step's transitions that have other sources, and counts the rest. */
static size_t list_joins(const Emitter *emitter, const Step *step, Numbers *joins) {
    size_t lone_count = 0;
    for (size_t own = 0; own < step->transitions.count; own++) {
        const Steps sources = step->transitions.items[own]->sources;
        if (sources.count == 1)
            lone_count++;
        else
            PUSH(emitter->arena, *joins, (int)sources.count - 1);
        for (size_t rank = 1; rank < sources.count; rank++)
            PUSH(emitter->arena, *joins, slot_number(emitter, exit_of(sources.items[rank])));
    }
    if (lone_count < step->transitions.count)
        PUSH(emitter->arena, *joins, 0);
    return lone_count;
}

static void put_numbers(Buffer *out, const int *numbers, size_t count) {
    for (size_t rank = 0; rank < count; rank++)
        putf(out, rank % 16 ? " %d," : "\n    %d,", numbers[rank]);
}

static const char *code_of(Emitter *emitter, const Routine *routine) {
    const Routine *stand_in = routine ? lowered_routine(emitter->lowered, routine)->stand_in : NULL;
    return use_function(emitter, stand_in ? stand_in : routine);
}

static void put_operands(Buffer *out, const LoweredStep *step) {
    for (size_t rank = 0; rank < step->operands.count; rank++)
        putf(out, rank ? ", %d" : ",\n        (const int32_t[]){%d",
             (int)step->operands.items[rank]);
    put(out, step->operands.count ? "}" : ", NULL");
}

static void put_steps(Emitter *emitter) {
    const Lowered *lowered = emitter->lowered;
    Numbers joins = {0};
    PUSH(emitter->arena, joins, 0);
    put(emitter->out, "static const pl7_step steps[] = {\n");
    for (int32_t slot = 0; slot < lowered->slot_count; slot++) {
        const Step *step = lowered->slots[slot];
        if (!step) {
            put(emitter->out, "    {.macro = PL7_NO_MACRO},\n");
            continue;
        }
        putf(emitter->out, "    /* %s */ {%s", step->name,
             code_of(emitter, lowered_step(lowered, step)->test));
        for (int kind = 0; kind < ACTION_KINDS; kind++)
            putf(emitter->out, ", %s", code_of(emitter, step->actions[kind]));
        put_operands(emitter->out, lowered_step(lowered, step));
        const size_t first_join = joins.count, lone_count = list_joins(emitter, step, &joins);
        /* The count is for %SW21, which wraps likewise. */
        putf(emitter->out, ", %zu, %d, ", joins.count > first_join ? first_join : 0,
             (uint16_t)lone_count);
        if (step->graph && step->graph->macro)
            putf(emitter->out, "%d},\n", slot_number(emitter, step->graph->macro));
        else
            put(emitter->out, "PL7_NO_MACRO},\n");
    }
    put(emitter->out, "};\n\nstatic const uint16_t joins[] = {");
    put_numbers(emitter->out, joins.items, joins.count);
    put(emitter->out, "};\n\n");
}

static int leader_of(int *leaders, int slot) {
    while (leaders[slot] != slot)
        slot = leaders[slot] = leaders[leaders[slot]];
    return slot;
}

/* Steps that transitions link, however far apart, all get the slot of one of them. */
void put_step_graphs(Emitter *emitter) {
    const Chart *chart = emitter->program->chart;
    const int count = (int)emitter->lowered->slot_count;
    int *leaders = NEW_ARRAY(emitter->arena, int, (size_t)count);
    for (int slot = 0; slot < count; slot++)
        leaders[slot] = slot;
    for (size_t number = 0; number < chart->transitions.count; number++) {
        const Steps sources = chart->transitions.items[number]->sources;
        const Steps targets = chart->transitions.items[number]->targets;
        const int leader = leader_of(leaders, slot_number(emitter, exit_of(sources.items[0])));
        for (size_t rank = 1; rank < sources.count; rank++)
            leaders[leader_of(leaders, slot_number(emitter, exit_of(sources.items[rank])))] =
                leader;
        for (size_t rank = 0; rank < targets.count; rank++)
            leaders[leader_of(leaders, slot_number(emitter, entry_of(targets.items[rank])))] =
                leader;
    }
    for (int slot = 0; slot < count; slot++)
        leaders[slot] = leader_of(leaders, slot);
    put(emitter->out, "    .step_graphs = (const uint16_t[]){");
    put_numbers(emitter->out, leaders, (size_t)count);
    put(emitter->out, "},\n");
}

/* The name of the engine's loop that runs a routine for most steps, or null. */
static const char *loop_around(const Lowered *lowered, const Routine *routine) {
    if (routine == lowered->usual_test)
        return "test_steps";
    return routine == lowered->usual_action ? "run_actions" : NULL;
}

void put_step_loop(Emitter *emitter, const Routine *routine) {
    const char *loop = loop_around(emitter->lowered, routine);
    if (loop)
        putf(emitter->out,
             "__attribute__((flatten)) bool pl7_program_%1$s(void) {\n"
             "    return pl7_chart_%1$s(%2$s);\n}\n\n",
             loop, use_function(emitter, routine));
}

static void put_loop_field(Emitter *emitter, const Routine *usual) {
    if (usual)
        putf(emitter->out, "    .%1$s = PL7_SAVES_SPACE ? NULL : pl7_program_%1$s,\n",
             loop_around(emitter->lowered, usual));
}

void put_chart(Emitter *emitter) {
    const Chart *chart = emitter->program->chart;
    const Lowered *lowered = emitter->lowered;
    Buffer *out = emitter->out;
    int initial_count = 0;
    put_steps(emitter);
    put(out, "static const uint16_t initial_steps[] = {");
    for (int32_t slot = 0; slot < lowered->slot_count; slot++) {
        if (lowered->slots[slot] && lowered->slots[slot]->is_initial) {
            putf(out, "%d, ", (int)slot);
            initial_count++;
        }
    }
    putf(out,
         "0};\n"
         "static pl7_step_work step_work[%d];\n"
         "static const pl7_step *active_list[%zu];\nstatic uint16_t changed_list[%zu];\n"
         "static pl7_step_move moves[%zu];\n\n",
         (int)lowered->slot_count, (size_t)lowered->slot_count + 2, (size_t)lowered->slot_count,
         chart->transitions.count + 1);
    putf(out,
         "const pl7_chart pl7_program_chart = {\n"
         "    .steps = steps, .joins = joins, .initial_steps = initial_steps,\n"
         "    .slot_count = %d, .first_macro = %d, .initial_count = %d,\n"
         "    .active = PLC.X, .times = PLC.X_time, .since = PLC.X_since, .work = step_work,\n"
         "    .active_list = active_list, .changed_list = changed_list, .moves = moves,%s\n",
         (int)lowered->slot_count, (int)lowered_area(lowered, chart->macros.area)->first_slot,
         initial_count, defers_changes(emitter->program) ? " .changes = PLC.X_changes," : "");
    put_loop_field(emitter, lowered->usual_test);
    put_loop_field(emitter, lowered->usual_action);
    put(out, "};\n\n");
}
