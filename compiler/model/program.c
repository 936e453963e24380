/* Questions about a checked program. */
#include "model/program.h"
#include "model/dialect.h"

Step *entry_of(Step *step) {
    return step->expansion ? step->expansion->in : step;
}

Step *exit_of(Step *step) {
    return step->expansion ? step->expansion->out : step;
}

Step *step_at(const Graph *graph, int32_t number) {
    if (number == PL7_STEP_IN)
        return graph->in;
    if (number == PL7_STEP_OUT)
        return graph->out;
    return number >= 0 && number < graph->numbered ? graph->by_number[number] : NULL;
}

const ChartEngine GRAFCET_ENGINE = {.descriptor = "pl7_grafcet_engine",
                                    .run = "pl7_chart_run",
                                    .leave = "pl7_chart_leave",
                                    .enter = "pl7_chart_enter",
                                    .move = "pl7_chart_move",
                                    .set = "pl7_chart_set"};

bool defers_changes(const Program *program) {
    return program->chart && program->dialect->chart.engine->defers_changes;
}

bool counts_time(const Place *place) {
    return (place->area->kind == AREA_STEPS && place->type == TYPE_WORD) ||
           (place->member && place->member->getter && place->type == TYPE_WORD);
}
