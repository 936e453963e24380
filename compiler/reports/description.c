/* The program as JSON, for the monitor's page. page/program.js gives the shape. */
#include "reports/excerpts.h"
#include "reports/json.h"
#include "reports/ladder/ladder.h"
#include "reports/ladder/summary.h"
#include "reports/reports.h"
#include "reports/step_outputs.h"
#include "reports/usage.h"

#include <string.h>

typedef struct Description {
    Program *program;
    Buffer json;
} Description;

static void put_files(Description *description) {
    const Sources *sources = description->program->diagnostics->sources;
    put(json_next(&description->json), "\"files\":[");
    for (size_t rank = 0; rank < sources->files.count; rank++) {
        const Source *source = sources->files.items[rank];
        put(json_next(&description->json), "{");
        json_field(&description->json, "name", as_utf8(description->program->arena, source->path));
        json_field(&description->json, "text", source->text);
        put(&description->json, "}");
    }
    put(&description->json, "]");
}

/* What to ask the executable for. Null if the object has no value there. */
static const char *live_name(Arena *arena, const Object *object) {
    static const char *const SHOWN_MEMBERS[] = {"V", "V", "V",    "V",    "O",
                                                "S", "D", "BUSY", "BUSY", "BUSY"}; /* by family */
    const Place *place = &object->place;
    if (place->type == TYPE_INSTANCE || place->area->kind == AREA_REFERENCE)
        return NULL;
    /* Only a symbol tells the executable the type of a PC3000 variable. */
    const char *name =
        object->symbols.count ? object->symbols.items[0]->name : place_text(arena, place);
    return place->type == TYPE_BLOCK
               ? arena_format(arena, "%s.%s", name,
                              SHOWN_MEMBERS[place->area->block->family - PL7_AREA_TIMER])
               : name;
}

/* The index of a mention, if it is just another object. */
static const char *index_name(Arena *arena, const Access *access) {
    const Expr *index = access ? access->place.index : NULL;
    while (index && index->kind == EXPR_UNARY && index->op == OP_CAST)
        index = index->left;
    return index && index->kind == EXPR_LOAD && !index->place->index
               ? place_text(arena, index->place)
               : NULL;
}

static void put_uses(Description *description, const Object *object) {
    put(json_next(&description->json), "\"uses\":[");
    for (UseKind kind = 0; kind < USE_KINDS; kind++) {
        for (size_t rank = 0; rank < object->uses[kind].count; rank++) {
            const Use *use = &object->uses[kind].items[rank];
            const char *index = index_name(description->program->arena, use->access);
            putf(json_next(&description->json), "[\"%s\",%u,%u", use_name(kind),
                 (unsigned)use->span.start, (unsigned)use->span.end);
            if (index)
                put_json_string(&description->json, index);
            put(&description->json, "]");
        }
    }
    put(&description->json, "]");
}

/* What a drawing writes on a block: its mode and its time base, if it has them. */
static void put_block_options(Description *description, const Block *block) {
    static const char *const TIMER_MODES[] = {"TON", "TOF", "TP"};
    const int32_t mode = block->options[BLOCK_MODE];
    if (block->family == PL7_AREA_TIMER)
        json_field(&description->json, "mode", TIMER_MODES[mode]);
    if (block->family == PL7_AREA_REGISTER)
        json_field(&description->json, "mode", mode ? "FIFO" : "LIFO");
    else if (block->family != PL7_AREA_COUNTER && block->family < PL7_AREA_MESSAGE)
        putf(json_next(&description->json), "\"timeBase\":%d", (int)block->options[BLOCK_BASE]);
}

static void put_object(Description *description, const Object *object) {
    const Place *place = &object->place;
    const AreaKind kind = place->area->kind;
    put(json_next(&description->json), "{");
    json_field(&description->json, "address", object->address);
    json_field(&description->json, "symbol",
               object->symbols.count ? object->symbols.items[0]->name : NULL);
    json_field(&description->json, "comment", object->comment);
    json_field(&description->json, "live", live_name(description->program->arena, object));
    json_field(&description->json, "dfb", object->dfb ? object->dfb->name : NULL);
    if ((kind == AREA_INPUT || kind == AREA_OUTPUT) && !place->index &&
        (!place->length || place->is_packed)) {
        json_field(&description->json, "io", kind == AREA_INPUT ? "input" : "output");
        putf(json_next(&description->json), "\"isBit\":%s",
             value_type(place) == TYPE_BIT && !place->length ? "true" : "false");
    }
    if (place->type == TYPE_BLOCK)
        put_block_options(description, place->area->block);
    put_uses(description, object);
    put(&description->json, "}");
}

static void put_instance(Description *description, const Area *area, const char *path) {
    put(json_next(&description->json), "{");
    json_field(&description->json, "name", path);
    json_field(&description->json, "dfb", area->dfb->name);
    put(&description->json, "}");
    for (size_t rank = 0; rank < area->dfb->members.count; rank++) {
        const Area *member = area->dfb->members.items[rank];
        if (member->dfb)
            put_instance(description, member,
                         arena_format(description->program->arena, "%s.%s", path, member->name));
    }
}

static void put_graph_name(Description *description, const Graph *graph) {
    json_field(&description->json, "macro", graph && graph->macro ? graph->macro->name : NULL);
}

static const char *step_kind(const Step *step) {
    if (step->expansion)
        return "macro";
    return step->is_initial ? "initial" : "plain";
}

static void put_step_outputs(Description *description, StepOutputs outputs) {
    put(json_next(&description->json), "\"outputs\":[");
    for (size_t rank = 0; rank < outputs.count; rank++) {
        put(json_next(&description->json), "{");
        json_field(&description->json, "kind", outputs.items[rank].qualifier);
        json_field(&description->json, "address", outputs.items[rank].address);
        json_span(&description->json, outputs.items[rank].span);
        put(&description->json, "}");
    }
    put(&description->json, "]");
}

static void put_step(Description *description, const Step *step, StepOutputs outputs) {
    put(json_next(&description->json), "{");
    json_field(&description->json, "address", step->name);
    json_field(&description->json, "label", step_label(description->program->arena, step));
    json_field(&description->json, "symbol", step->symbol ? step->symbol->name : NULL);
    json_field(&description->json, "kind", step_kind(step));
    put_graph_name(description, step->graph);
    json_span(&description->json, step->span);
    put_step_outputs(description, outputs);
    put(json_next(&description->json), "\"actions\":[");
    for (ActionKind kind = 0; kind < ACTION_KINDS; kind++) {
        const Unit *unit = action_unit(step, kind);
        if (!unit)
            continue;
        const Span span = body_span(description->program, unit);
        put(json_next(&description->json), "{");
        json_field(&description->json, "kind", action_label(kind));
        json_field(&description->json, "text", summary_of(description->program, unit, span));
        json_span(&description->json, span);
        put(&description->json, "}");
    }
    put(&description->json, "]}");
}

static void put_step_names(Description *description, const char *key, Steps steps) {
    putf(json_next(&description->json), "\"%s\":[", key);
    for (size_t rank = 0; rank < steps.count; rank++)
        put_json_string(&description->json, steps.items[rank]->name);
    put(&description->json, "]");
}

static void put_chart(Description *description, const Chart *chart) {
    const StepOutputs *outputs = list_step_outputs(description->program);
    put(json_next(&description->json), "\"chart\":{");
    json_field(&description->json, "name", chart->name);
    put(json_next(&description->json), "\"steps\":[");
    for (size_t rank = 0; rank < chart->steps.count; rank++)
        put_step(description, chart->steps.items[rank], outputs[rank]);
    put(&description->json, "],\"transitions\":[");
    for (size_t rank = 0; rank < chart->transitions.count; rank++) {
        const Transition *transition = chart->transitions.items[rank];
        put(json_next(&description->json), "{");
        put_step_names(description, "sources", transition->sources);
        put_step_names(description, "targets", transition->targets);
        json_field(&description->json, "text",
                   summary_of(description->program, transition->unit, transition->condition_span));
        json_span(&description->json, transition->condition_span);
        put(&description->json, "}");
    }
    put(&description->json, "]}");
}

const char *describe_program(Program *program, const char *name) {
    Description description = {.program = program};
    const Objects objects = list_objects(program, true);
    put(&description.json, "{");
    json_field(&description.json, "name", as_utf8(program->arena, name));
    put_files(&description);
    put(&description.json, ",\"objects\":[");
    for (size_t rank = 0; rank < objects.count; rank++)
        put_object(&description, objects.items[rank]);
    put(&description.json, "],\"instances\":[");
    for (size_t rank = 0; rank < program->areas.count; rank++)
        if (program->areas.items[rank]->dfb)
            put_instance(&description, program->areas.items[rank],
                         program->areas.items[rank]->name);
    put(&description.json, "]");
    if (program->chart)
        put_chart(&description, program->chart);
    describe_ladder(program, &description.json);
    put(&description.json, "}");
    return buffer_finish(&description.json, program->arena);
}
