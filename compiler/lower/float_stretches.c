/* Finds the stretches of code whose floats are worth guarding. */
#include "lower/float_guards.h"

/* The most weight without float operations that is worth copying, to keep what is known. */
enum { LONGEST_GAP = 60 };

/* What a statement holds, with those inside it. */
typedef struct Contents {
    Visitor visitor;
    bool has_floats, has_barrier, reads_floats;
} Contents;

static void find_floats(Visitor *visitor, Expr *expr) {
    ((Contents *)visitor)->reads_floats |= expr->type == TYPE_REAL && expr->kind == EXPR_LOAD;
    ((Contents *)visitor)->has_floats |=
        (is_float_operation(expr) && expr->op != OP_NEGATE) || is_conversion_to_integer(expr);
}

/* Nothing may jump into a stretch, or go round or be interrupted within it. */
static void find_barrier(Visitor *visitor, Stmt *statement) {
    switch (statement->kind) {
    case STMT_ASSIGN:
    case STMT_EVALUATE:
    case STMT_IF:
    case STMT_BREAK:
    case STMT_GOTO:
    case STMT_RETURN:
    case STMT_INVOKE:
    case STMT_CHECK_INDEX:
    case STMT_FLUSH: break;
    default: ((Contents *)visitor)->has_barrier = true;
    }
}

static Contents contents_of(Stmt *statement) {
    Contents contents = {.visitor = {.statement = find_barrier, .expression = find_floats}};
    visit_statement(&contents.visitor, statement);
    return contents;
}

/* It takes or checks one. Equal indexes are recognised only within a stretch. */
static bool is_about_index(const Stmt *statement) {
    return statement->kind == STMT_CHECK_INDEX || statement->is_rare ||
           (statement->kind == STMT_ASSIGN && statement->target->type == TYPE_DWORD &&
            statement->target->area->kind == AREA_TEMPORARY && statement->next &&
            (statement->next->kind == STMT_CHECK_INDEX || statement->next->is_rare));
}

/* The weight that has nothing to do with floats. */
static uint32_t idle_weight(Stmt *statement) {
    if (is_about_index(statement))
        return 0;
    if (!contents_of(statement).has_floats)
        return weight_of(statement);
    uint32_t weight = 0;
    FOR_EACH (Stmt, inner, statement->body)
        weight += idle_weight(inner);
    FOR_EACH (Stmt, inner, statement->otherwise)
        weight += idle_weight(inner);
    return weight;
}

/* Just past the last use of a float in the stretch that starts at `first`, or `first` if none. */
static Stmt *end_of_stretch(Stmt *first) {
    Stmt *end = first;
    uint32_t gap = 0;
    FOR_EACH (Stmt, statement, first) {
        const Contents contents = contents_of(statement);
        const bool may_lead =
            contents.has_floats || is_about_index(statement) ||
            (statement->kind == STMT_ASSIGN && statement->target->area->kind == AREA_TEMPORARY);
        if (contents.has_barrier || (end == first && !may_lead))
            break;
        gap += idle_weight(statement);
        if (gap > LONGEST_GAP)
            break;
        if (contents.has_floats || (end != first && contents.reads_floats))
            end = statement->next;
        if (contents.has_floats)
            gap = 0;
    }
    return end;
}

static bool is_loop_without_labels(const Stmt *statement) {
    return statement->kind == STMT_LOOP && !holds_label(statement->body);
}

/* `loop` is null unless the list is the body of one without labels. Gives what must precede it. */
static StmtList guard_list(Lowered *lowered, Stmt **link, Stmt *loop) {
    StmtList opening = {0};
    while (*link) {
        Stmt *statement = *link, *end = end_of_stretch(statement);
        if (end != statement) {
            const Stretch stretch =
                loop ? copy_stretch_of_loop(lowered, loop, statement, end, &opening)
                     : copy_stretch(lowered, statement, end, (GuardList){0});
            if (stretch.gain > 0)
                replace_with_stretch(lowered->program->arena, link, end, &stretch);
        } else {
            end = statement->next;
            if (!statement->is_rare) {
                StmtList before = guard_list(lowered, &statement->body,
                                             is_loop_without_labels(statement) ? statement : NULL);
                guard_list(lowered, &statement->otherwise, NULL);
                if (before.first) {
                    before.last->next = statement;
                    *link = before.first;
                }
            }
        }
        while (*link != end)
            link = &(*link)->next;
    }
    return opening;
}

void guard_floats(Lowered *lowered, Routine *routine) {
    guard_list(lowered, &routine->body, NULL);
}
