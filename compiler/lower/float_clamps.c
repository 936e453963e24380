/* Recognises IF x > a THEN x := a; ELSIF x < b THEN x := b; END_IF, in either order or by halves.
 */
#include "lower/float_clamps.h"

/* Adds the limit that an IF sets, its `otherwise` aside, or says that it sets no new one. */
static bool add_limit(const Facts *facts, const Stmt *choice, Clamp *clamp) {
    const Expr *test = choice->value;
    const Stmt *store = choice->body;
    if (choice->kind != STMT_IF || test->kind != EXPR_BINARY || !store || store->next ||
        store->kind != STMT_ASSIGN || store->target->type != TYPE_REAL)
        return false;
    const Expr *operand = test->left, *limit = store->value;
    if (operand->kind != EXPR_LOAD || test->right->kind != EXPR_CONSTANT ||
        limit->kind != EXPR_CONSTANT || limit->type != TYPE_REAL ||
        test->right->real != limit->real)
        return false;
    if (!fact_about(facts, operand->place).range.is_known ||
        !is_same_object(facts, operand->place, store->target) ||
        (clamp->subject && !is_same_object(facts, clamp->subject, store->target)))
        return false;
    /* Where x equals a limit of 0, the two may differ in sign. */
    const bool is_upper = test->op == OP_GREATER || (test->op == OP_AT_LEAST && limit->real != 0);
    const bool is_lower = test->op == OP_LESS || (test->op == OP_AT_MOST && limit->real != 0);
    const Expr **own = is_upper ? &clamp->highest : &clamp->lowest;
    if ((!is_upper && !is_lower) || *own || !range_of_constant(limit->real).is_known)
        return false;
    *own = limit;
    clamp->subject = store->target;
    return true;
}

Clamp clamp_of(const Facts *facts, const Stmt *statement) {
    Clamp clamp = {0};
    for (const Stmt *arm = statement; arm; arm = arm->otherwise)
        if ((arm != statement && arm->next) || !add_limit(facts, arm, &clamp))
            return (Clamp){0};
    const bool is_crossed =
        clamp.lowest && clamp.highest && clamp.lowest->real >= clamp.highest->real;
    return is_crossed ? (Clamp){0} : clamp;
}

static Expr *limited(Arena *arena, const char *function, const Expr *limit, Expr *value,
                     Range *range) {
    if (!limit)
        return value;
    *range = either_range(*range, range_of_constant(limit->real));
    return call(arena, function, TYPE_REAL, EFFECT_NONE, value,
                arena_copy(arena, limit, sizeof *limit), NULL);
}

Expr *clamped(Arena *arena, Clamp clamp, Expr *value, Range *range) {
    value = limited(arena, "pl7_at_most", clamp.highest, value, range);
    return limited(arena, "pl7_at_least", clamp.lowest, value, range);
}
