#include "lower/counts.h"

#include "lower/lowerer.h"

typedef struct Writes {
    Visitor visitor;
    const Place *counter;
    int count;
} Writes;

static void count_write(Visitor *visitor, Place *place, bool is_written) {
    Writes *writes = (Writes *)visitor;
    writes->count += is_written && !place->index && may_overlap(place, writes->counter);
}

bool keeps_its_count(Stmt *loop) {
    Writes writes = {.visitor.place = count_write, .counter = loop->target};
    if (loop->passes)
        visit_statements(&writes.visitor, loop->body);
    return writes.count == 1 && !holds_label(loop->body);
}

bool is_inside(Window inner, Window outer) {
    return inner.lowest >= outer.lowest && inner.highest <= outer.highest;
}

static bool find_count(const Counted *loops, const Place *place, Window *values) {
    while (loops && !is_same_scalar(loops->loop->target, place))
        loops = loops->outer;
    if (loops)
        *values =
            (Window){loops->loop->first_count, loops->loop->first_count + loops->loop->passes - 1};
    return loops;
}

static bool combine(Operator op, Window left, Window right, Window *values) {
    if (op == OP_ADD)
        *values = (Window){left.lowest + right.lowest, left.highest + right.highest};
    else if (op == OP_SUBTRACT)
        *values = (Window){left.lowest - right.highest, left.highest - right.lowest};
    else if (op == OP_MULTIPLY && left.lowest >= 0 && right.lowest >= 0)
        *values = (Window){left.lowest * right.lowest, left.highest * right.highest};
    else
        return false;
    return true;
}

bool find_values(const Counted *loops, const Expr *expr, Window *values) {
    Window left, right;
    bool is_known = false;
    if (expr->type != TYPE_WORD && expr->type != TYPE_DWORD)
        return false;
    if (expr->kind == EXPR_CONSTANT) {
        *values = (Window){expr->integer, expr->integer};
        is_known = true;
    } else if (expr->kind == EXPR_LOAD) {
        is_known = find_count(loops, expr->place, values);
    } else if (expr->kind == EXPR_UNARY) {
        is_known = expr->op == OP_CAST && find_values(loops, expr->left, values);
    } else if (expr->kind == EXPR_BINARY) {
        is_known = find_values(loops, expr->left, &left) &&
                   find_values(loops, expr->right, &right) &&
                   combine(expr->op, left, right, values);
    }
    return is_known && is_inside(*values, expr->type == TYPE_WORD ? (Window){INT16_MIN, INT16_MAX}
                                                                  : (Window){INT32_MIN, INT32_MAX});
}
