/* How a program follows the time, so that a scenario knows how far it may jump over idle scans. */
#include "emit/emitter.h"
#include "model/walk.h"

#include <string.h>

typedef struct Calls {
    Visitor visitor;
    bool need_every_scan;
} Calls;

static void note_call(Visitor *visitor, Expr *expr) {
    if (expr->kind == EXPR_CALL && expr->builtin &&
        expr->builtin->traits & (TRAIT_TIMED | TRAIT_EXTERNAL))
        ((Calls *)visitor)->need_every_scan = true;
}

static bool needs_every_scan(const Emitter *emitter) {
    const Program *program = emitter->program;
    Calls calls = {.visitor.expression = note_call};
    for (size_t rank = 0; rank < program->routines.count; rank++)
        visit_statements(&calls.visitor, program->routines.items[rank]->body);
    return calls.need_every_scan || emitter->lowered->coverage;
}

/* A block's bits are left out: they change at its deadline, which the runtime knows. */
static bool may_follow_time(const Place *place) {
    const AreaKind kind = place->area->kind;
    return kind == AREA_SYSTEM_BITS || kind == AREA_SYSTEM_WORDS || counts_time(place);
}

/* x >= y changes when x < y does, and x <= y when x > y does. */
static char relation_of(Operator op) {
    if (op == OP_EQUAL || op == OP_UNEQUAL)
        return '=';
    return op == OP_LESS || op == OP_AT_LEAST ? '<' : '>';
}

static const char *test_of(Arena *arena, Writes *writes, const Comparison *comparison) {
    if (!comparison || (comparison->word && !is_steady_word(writes, comparison->word)))
        return "";
    const char relation = relation_of(comparison->op);
    return comparison->word
               ? arena_format(arena, "%c%s", relation, place_text(arena, comparison->word))
               : arena_format(arena, "%c%d", relation, (int)comparison->number);
}

void put_timed_objects(Emitter *emitter) {
    const Program *program = emitter->program;
    Arena *arena = emitter->arena;
    NameMap listed = {0};
    Buffer names = {0};
    if (needs_every_scan(emitter))
        return;
    Writes *writes = find_writes(emitter);
    for (size_t rank = 0; rank < program->accesses.count; rank++) {
        Access *access = &program->accesses.items[rank];
        if (!may_follow_time(&access->place))
            continue;
        const char *name = place_text(arena, &access->place),
                   *test = test_of(arena, writes, access->comparison),
                   *both = arena_format(arena, "%s%s", name, test);
        if (map_find(&listed, both))
            continue;
        map_put(arena, &listed, both, access);
        put_bytes(&names, name, strlen(name) + 1);
        put_bytes(&names, test, strlen(test) + 1);
    }
    put(emitter->out, "    .timed_objects = ");
    put_string(emitter->out, names.text ? names.text : "", names.length);
    put(emitter->out, ",\n");
    buffer_free(&names);
    put_changing_memory(emitter, writes);
    put_tallies(emitter);
}
