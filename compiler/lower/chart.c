/* Lowers the Grafcet: gives each step a slot, and a routine that tests its transitions and says
 * where they lead. */
#include "lower/lowerer.h"

/* So that a status word such as %X0:16 can be watched from outside. */
enum { STEP_ROUNDING = 16 };

/* A macro-step's IN and OUT follow its numbered steps. */
static Step *step_at_rank(const Graph *graph, int32_t rank) {
    if (rank < graph->area->count)
        return step_at(graph, rank);
    return rank == graph->area->count ? graph->in : graph->out;
}

static void place_graph(Lowered *lowered, const Graph *graph) {
    Arena *arena = lowered->program->arena;
    NOTE(arena, lowered->areas, graph->area)->first_slot = lowered->slot_count;
    for (int32_t rank = 0; rank < graph->area->count + (graph->macro ? 2 : 0); rank++) {
        lowered->slots =
            arena_grow(arena, lowered->slots, (size_t)lowered->slot_count, sizeof(Step *));
        Step *step = step_at_rank(graph, rank);
        if (step)
            NOTE(arena, lowered->steps, step)->slot = lowered->slot_count;
        lowered->slots[lowered->slot_count++] = step;
    }
}

void lay_out_chart(Lowered *lowered) {
    const Chart *chart = lowered->program->chart;
    chart->main.area->count = (chart->main.area->count / STEP_ROUNDING + 1) * STEP_ROUNDING;
    place_graph(lowered, &chart->main);
    for (int32_t number = 0; number < chart->macros.numbered; number++)
        if (chart->macros.by_number[number])
            place_graph(lowered, chart->macros.by_number[number]->expansion);
    place_graph(lowered, &chart->macros);
}

static void find_joined_steps(Lowered *lowered) {
    const Chart *chart = lowered->program->chart;
    for (size_t number = 0; number < chart->transitions.count; number++) {
        const Steps sources = chart->transitions.items[number]->sources;
        for (size_t rank = 0; sources.count > 1 && rank < sources.count; rank++)
            NOTE(lowered->program->arena, lowered->steps, exit_of(sources.items[rank]))->is_joined =
                true;
    }
}

/* Whether it changes nothing but two steps: no macro-step, and what no other transition needs. */
static bool is_move(const Lowered *lowered, const Transition *transition) {
    const Step *source = exit_of(transition->sources.items[0]);
    const Step *target = entry_of(transition->targets.items[0]);
    return transition->targets.count == 1 && source != target && source->graph == target->graph &&
           !lowered_step(lowered, source)->is_joined && !lowered_step(lowered, target)->is_joined;
}

static Expr *slot_constant(const Lowerer *lowerer, const Step *step) {
    return constant(lowerer->arena, TYPE_DWORD, lowered_step(lowerer->lowered, step)->slot);
}

static Stmt *request(const Lowerer *lowerer, Span span, const char *function, const Step *step) {
    return evaluation(lowerer->arena, span,
                      call(lowerer->arena, function, TYPE_NONE, EFFECT_FLAGS,
                           slot_constant(lowerer, step), NULL));
}

static Stmt *firing(const Lowerer *lowerer, const Transition *transition) {
    const ChartEngine *engine = lowerer->program->dialect->chart.engine;
    const Steps sources = transition->sources, targets = transition->targets;
    if (engine->move && is_move(lowerer->lowered, transition))
        return evaluation(lowerer->arena, transition->span,
                          call(lowerer->arena, engine->move, TYPE_NONE, EFFECT_FLAGS,
                               slot_constant(lowerer, exit_of(sources.items[0])),
                               slot_constant(lowerer, entry_of(targets.items[0])), NULL));
    StmtList requests = {0};
    for (size_t rank = 0; rank < sources.count; rank++)
        add_statements(&requests, request(lowerer, transition->span, engine->leave,
                                          exit_of(sources.items[rank])));
    for (size_t rank = 0; rank < targets.count; rank++)
        add_statements(&requests, request(lowerer, transition->span, engine->enter,
                                          entry_of(targets.items[rank])));
    return requests.first;
}

/* A condition is evaluated only while its transition is enabled, since it may raise flags. */
static Stmt *lower_transition(Lowerer *lowerer, Transition *transition) {
    Arena *arena = lowerer->arena;
    Stmt *fire = firing(lowerer, transition);
    lowerer->out = (StmtList){0};
    lowerer->span = transition->span;
    if (transition->condition) {
        lower_statement(
            lowerer, conditional(arena, transition->condition_span, transition->condition, fire));
    } else {
        Expr *result = lower_listing(lowerer, transition->code, true);
        emit_statement(lowerer, conditional(arena, transition->span, result, fire));
    }
    Stmt *test = lowerer->out.first;
    if (transition->sources.count == 1)
        return test;
    lowerer->out = (StmtList){0};
    Expr *is_enabled = NULL;
    for (size_t rank = 1; rank < transition->sources.count; rank++) {
        const Step *source = exit_of(transition->sources.items[rank]);
        Expr *is_active = load(arena, place_in(arena, source->graph->area, source->number));
        if (rank % 16 == 0)
            is_enabled = hold(lowerer, is_enabled);
        is_enabled =
            is_enabled ? binary(arena, OP_AND, TYPE_BIT, is_enabled, is_active) : is_active;
    }
    emit_statement(lowerer, conditional(arena, transition->span, is_enabled, test));
    return lowerer->out.first;
}

void lower_transitions(Lowerer *lowerer) {
    Lowered *lowered = lowerer->lowered;
    find_joined_steps(lowered);
    for (int32_t slot = 0; slot < lowered->slot_count; slot++) {
        Step *step = lowered->slots[slot];
        if (!step || !step->transitions.count)
            continue;
        const char *name = arena_format(lowerer->arena, "%s transitions", step->name);
        LoweredStep *note = NOTE(lowerer->arena, lowered->steps, step);
        note->test = lowerer->routine =
            generated_routine(lowerer, name, step->transitions.items[0]->span,
                              lowerer->program->tasks.items[PL7_MAST]);
        StmtList tests = {0};
        for (size_t rank = 0; rank < step->transitions.count; rank++)
            add_statements(&tests, lower_transition(lowerer, step->transitions.items[rank]));
        note->test->body = tests.first;
    }
}
