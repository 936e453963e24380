/* Makes the calls of a DFB that computes on floats cheaper. */
#include "lower/lowerer.h"

#include <string.h>

typedef struct Outputs {
    Visitor visitor;
    Place *last;
} Outputs;

static void find_output(Visitor *visitor, Stmt *statement) {
    Place *target = statement->kind == STMT_ASSIGN ? statement->target : NULL;
    if (target && target->type == TYPE_REAL && target->area->kind == AREA_MEMBER &&
        target->area->role == UNIT_VAR_OUTPUT && !target->area->is_table && !target->instance)
        ((Outputs *)visitor)->last = target;
}

/* The output that is written last is the one for which a caller would wait longest. */
void return_last_output(Lowered *lowered, Routine *routine) {
    LoweredRoutine *note = NOTE(lowered->program->arena, lowered->routines, routine);
    Outputs outputs = {.visitor.statement = find_output};
    if (routine->kind == ROUTINE_DFB && !note->may_end_cycle)
        visit_statements(&outputs.visitor, routine->body);
    note->returned = outputs.last;
}

typedef struct Ties {
    Visitor visitor;
    bool exist;
} Ties;

static void find_jump(Visitor *visitor, Stmt *statement) {
    ((Ties *)visitor)->exist |= statement->kind == STMT_GOTO;
}

static void find_local(Visitor *visitor, Place *place, bool is_written) {
    (void)is_written;
    ((Ties *)visitor)->exist |= place->area->kind == AREA_TEMPORARY;
}

static bool has_detachable_copy(Stmt *statement) {
    if (statement->kind != STMT_IF || statement->value->kind != EXPR_CALL ||
        strcmp(statement->value->function, "pl7_guards_floats") != 0)
        return false;
    Ties ties = {.visitor = {.statement = find_jump, .place = find_local}};
    visit_statements(&ties.visitor, statement->otherwise);
    return !ties.exist;
}

/* Each guard's label stays in the DFB, where it leads to a call with the number of an entry. */
typedef struct Entries {
    Visitor visitor;
    Arena *arena;
    Routine *copy;
    Place *parameter;
    int32_t count;
    StmtList calls, jumps;
} Entries;

static void add_call(Entries *entries, Span span) {
    add_statements(&entries->calls,
                   NEW(entries->arena, Stmt, .kind = STMT_RETURN, .span = span,
                       .routine = entries->copy,
                       .value = constant(entries->arena, TYPE_DWORD, entries->count++)));
}

static void add_entry(Visitor *visitor, Stmt *statement) {
    Entries *entries = (Entries *)visitor;
    Arena *arena = entries->arena;
    if (statement->kind != STMT_LABEL)
        return;
    add_statements(&entries->calls,
                   NEW(arena, Stmt, .kind = STMT_LABEL, .label = statement->label));
    statement->label = new_label(arena);
    Expr *is_meant = binary(arena, OP_EQUAL, TYPE_BIT, load(arena, entries->parameter),
                            constant(arena, TYPE_DWORD, entries->count));
    Stmt *jump = NEW(arena, Stmt, .kind = STMT_GOTO, .label = statement->label);
    add_statements(&entries->jumps, conditional(arena, (Span){0}, is_meant, jump));
    add_call(entries, statement->span);
}

/* Without the calls that the checked copy makes, a DFB need not save any register. */
void detach_checked_copy(Lowered *lowered, Routine *routine) {
    Arena *arena = lowered->program->arena;
    Stmt *last = routine->kind == ROUTINE_DFB ? routine->body : NULL;
    while (last && last->next)
        last = last->next;
    if (!last || !has_detachable_copy(last))
        return;
    Routine *copy =
        NEW(arena, Routine, .kind = ROUTINE_DFB, .span = routine->span, .end = routine->end,
            .dfb = routine->dfb, .name = arena_format(arena, "%s with checks", routine->name));
    Entries entries = {.visitor.statement = add_entry,
                       .arena = arena,
                       .copy = copy,
                       .parameter = new_temporary(arena, TYPE_DWORD)};
    add_call(&entries, (Span){0});
    visit_statements(&entries.visitor, last->otherwise);
    copy->body = conditional(arena, (Span){0}, last->value, entries.jumps.first);
    copy->body->next = last->otherwise;
    last->otherwise = entries.calls.first;
    PUSH(arena, lowered->program->routines, copy);
    LoweredRoutine note = *lowered_routine(lowered, routine);
    note.is_hot = false;
    note.entry = entries.parameter->area;
    *NOTE(arena, lowered->routines, copy) = note;
}
