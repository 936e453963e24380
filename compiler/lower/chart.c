/* Lowers the Grafcet: gives each step a slot, and a routine that tests its transitions. */
#include "lower/lowerer.h"

/* So that a status word such as %X0:16 can be watched from outside. */
enum { STEP_ROUNDING = 16 };

static void place_graph(Chart *chart, Graph *graph, Arena *arena) {
    Area *area = graph->area;
    area->offset = chart->slot_count;
    for (int32_t rank = 0; rank < area->count + (graph->macro ? 2 : 0); rank++) {
        chart->slots = arena_grow(arena, chart->slots, (size_t)chart->slot_count, sizeof(Step *));
        Step *step = rank < graph->numbered ? graph->by_number[rank]
                     : rank < area->count   ? NULL
                     : rank == area->count  ? graph->in
                                            : graph->out;
        if (step)
            step->slot = chart->slot_count;
        chart->slots[chart->slot_count++] = step;
    }
}

void lay_out_chart(Program *program) {
    Chart *chart = program->chart;
    chart->main.area->count = (chart->main.area->count / STEP_ROUNDING + 1) * STEP_ROUNDING;
    place_graph(chart, &chart->main, program->arena);
    for (int32_t number = 0; number < chart->macros.numbered; number++)
        if (chart->macros.by_number[number])
            place_graph(chart, chart->macros.by_number[number]->expansion, program->arena);
    place_graph(chart, &chart->macros, program->arena);
}

/* A condition is evaluated only while its transition is enabled, since it may raise flags. */
static Stmt *lower_transition(Lowerer *lowerer, Transition *transition) {
    Arena *arena = lowerer->arena;
    Stmt *fire = evaluation(arena, transition->span,
                            call(arena, "pl7_chart_fire", TYPE_NONE, EFFECT_FLAGS,
                                 constant(arena, TYPE_DWORD, transition->number), NULL));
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
        is_enabled = !is_enabled
                         ? is_active
                         : binary(arena, OP_AND, TYPE_BIT,
                                  rank % 16 ? is_enabled : hold(lowerer, is_enabled), is_active);
    }
    emit_statement(lowerer, conditional(arena, transition->span, is_enabled, test));
    return lowerer->out.first;
}

void lower_transitions(Lowerer *lowerer) {
    const Chart *chart = lowerer->program->chart;
    uint32_t number = 0;
    for (int32_t slot = 0; slot < chart->slot_count; slot++) {
        Step *step = chart->slots[slot];
        if (!step || !step->transitions.count)
            continue;
        const char *name = arena_format(lowerer->arena, "%s transitions", step->name);
        step->test = lowerer->routine =
            generated_routine(lowerer, name, step->transitions.items[0]->span,
                              lowerer->program->tasks.items[PL7_MAST]);
        StmtList tests = {0};
        for (size_t rank = 0; rank < step->transitions.count; rank++) {
            step->transitions.items[rank]->number = number++;
            add_statements(&tests, lower_transition(lowerer, step->transitions.items[rank]));
        }
        step->test->body = tests.first;
    }
}
