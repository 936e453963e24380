/* What helps an executable to explain a failed test, and to search for one. */
#include "emit/emitter.h"
#include "model/walk.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { MOST_SITES = 6 };

typedef struct Written {
    const char *name;
    VECTOR(const char *) sites;
    bool has_more;
} Written;

typedef struct Writers {
    const Program *program;
    NameMap by_name;
    VECTOR(Written *) objects;
} Writers;

static void add_writer(Writers *writers, const char *name, Span span) {
    Arena *arena = writers->program->arena;
    Written *object = map_find(&writers->by_name, name);
    if (!object) {
        object = NEW(arena, Written);
        object->name = name;
        map_put(arena, &writers->by_name, name, object);
        PUSH(arena, writers->objects, object);
    }
    if (object->has_more)
        return;
    const char *site = site_at(arena, writers->program->diagnostics->sources, span.start);
    if (object->sites.count && strcmp(object->sites.items[object->sites.count - 1], site) == 0)
        return;
    object->has_more = object->sites.count == MOST_SITES;
    PUSH(arena, object->sites, object->has_more ? "..." : site);
}

static void list_writers(Writers *writers) {
    const Program *program = writers->program;
    for (size_t rank = 0; rank < program->accesses.count; rank++) {
        const Access *access = &program->accesses.items[rank];
        if (access->mode >= ACCESS_ASSIGN && !access->place.index &&
            !(access->routine && access->routine->dfb))
            add_writer(writers, place_text(program->arena, &access->place), access->span);
    }
    for (size_t rank = 0; program->chart && rank < program->chart->transitions.count; rank++) {
        const Transition *transition = program->chart->transitions.items[rank];
        for (size_t step = 0; step < transition->targets.count; step++)
            add_writer(writers, transition->targets.items[step]->name, transition->span);
        for (size_t step = 0; step < transition->sources.count; step++)
            add_writer(writers, transition->sources.items[step]->name, transition->span);
    }
}

void put_writers(Emitter *emitter) {
    Writers writers = {.program = emitter->program};
    Buffer text = {0};
    list_writers(&writers);
    for (size_t rank = 0; rank < writers.objects.count; rank++) {
        const Written *object = writers.objects.items[rank];
        put_bytes(&text, object->name, strlen(object->name) + 1);
        for (size_t site = 0; site < object->sites.count; site++) {
            put(&text, site ? ", " : "");
            put(&text, object->sites.items[site]);
        }
        put_bytes(&text, "", 1);
    }
    put(emitter->out, "    .writers = ");
    put_string(emitter->out, text.text ? text.text : "", text.length);
    put(emitter->out, ",\n");
    buffer_free(&text);
}

typedef struct Constants {
    Visitor visitor;
    Arena *arena;
    VECTOR(double) values;
} Constants;

static void add_constant(Visitor *visitor, Expr *expr) {
    Constants *constants = (Constants *)visitor;
    if (expr->kind != EXPR_CONSTANT)
        return;
    const bool is_real = expr->type == TYPE_REAL || expr->type == TYPE_DOUBLE;
    const double value = is_real ? expr->real : (double)expr->integer;
    if (isfinite(value))
        PUSH(constants->arena, constants->values, value);
}

static int compare_values(const void *first, const void *second) {
    const double a = *(const double *)first, b = *(const double *)second;
    return (a > b) - (a < b);
}

void put_constants(Emitter *emitter) {
    const Program *program = emitter->program;
    Constants constants = {.visitor.expression = add_constant, .arena = emitter->arena};
    unsigned count = 0;
    PUSH(emitter->arena, constants.values, 0);
    for (size_t rank = 0; rank < program->routines.count; rank++)
        if (!lowered_routine(emitter->lowered, program->routines.items[rank])->is_stand_in)
            visit_statements(&constants.visitor, program->routines.items[rank]->body);
    const double *values = constants.values.items;
    qsort(constants.values.items, constants.values.count, sizeof *values, compare_values);
    put(emitter->out, "    .constants = (const double[]){");
    for (size_t rank = 0; rank < constants.values.count; rank++)
        if (!rank || values[rank] != values[rank - 1])
            putf(emitter->out, ++count % 8 ? "%a, " : "%a,\n        ", values[rank]);
    putf(emitter->out, "},\n    .constant_count = %u,\n", count);
}
