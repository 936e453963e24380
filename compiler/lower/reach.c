/* How far the writes of a lowered statement can go. */
#include "lower/lowerer.h"

typedef struct Writes {
    Visitor visitor;
    Lowered *lowered;
    Reach reach;
} Writes;

static void find_hidden_write(Visitor *visitor, Expr *expr) {
    const bool is_lent = expr->kind == EXPR_REFERENCE && expr->type != TYPE_BIT &&
                         expr->type != TYPE_BLOCK && expr->passing != PASS_TABLE &&
                         expr->passing != PASS_VALUE;
    const bool is_writer =
        expr->kind == EXPR_CALL &&
        (expr->effect == EFFECT_MEMORY || (expr->effect != EFFECT_NONE && expr->type == TYPE_NONE));
    if (is_lent || is_writer)
        ((Writes *)visitor)->reach = REACH_ANYTHING;
}

static void add_statement(Visitor *visitor, Stmt *statement) {
    Writes *writes = (Writes *)visitor;
    const Place *target = statement->kind == STMT_ASSIGN ? statement->target : NULL;
    const bool is_outside = target && target->type != TYPE_BIT &&
                            target->area->kind != AREA_MEMBER &&
                            target->area->kind != AREA_TEMPORARY;
    if (is_outside || reach_of(writes->lowered, statement) == REACH_ANYTHING)
        writes->reach = REACH_ANYTHING;
}

static Reach reach_of_routine(Lowered *lowered, const Routine *routine) {
    LoweredRoutine *note = NOTE(lowered->program->arena, lowered->routines, routine);
    if (note->reach == REACH_TARGET) {
        Writes writes = {{.statement = add_statement}, lowered, REACH_INSTANCES};
        note->reach = REACH_ANYTHING;
        visit_statements(&writes.visitor, routine->body);
        note->reach = writes.reach;
    }
    return note->reach;
}

Reach reach_of(Lowered *lowered, const Stmt *statement) {
    /* At a poll another task may run. */
    if (statement->kind == STMT_POLL)
        return REACH_ANYTHING;
    Writes writes = {{.expression = find_hidden_write}, lowered, REACH_TARGET};
    if (statement->routine)
        writes.reach = reach_of_routine(lowered, statement->routine);
    /* What a DFB or a part does with a reference shows in its own statements. */
    FOR_EACH (Expr, value, statement->value)
        if (!statement->routine || value->kind != EXPR_REFERENCE)
            visit_expression(&writes.visitor, value);
    return writes.reach;
}
