/* Walks over code. */
#include "lower/lowerer.h"

static void visit_place(Visitor *visitor, Place *place, bool is_written) {
    if (visitor->place)
        visitor->place(visitor, place, is_written);
    if (place->index)
        visit_expression(visitor, place->index);
}

void visit_expression(Visitor *visitor, Expr *expr) {
    if (visitor->expression)
        visitor->expression(visitor, expr);
    switch (expr->kind) {
    case EXPR_LOAD:
    case EXPR_HISTORY:
    case EXPR_LENGTH: visit_place(visitor, expr->place, false); break;
    case EXPR_REFERENCE:
        visit_place(visitor, expr->place,
                    expr->passing != PASS_TABLE && expr->passing != PASS_VALUE);
        break;
    case EXPR_UNARY: visit_expression(visitor, expr->left); break;
    case EXPR_BINARY:
        visit_expression(visitor, expr->left);
        visit_expression(visitor, expr->right);
        if (expr->carry)
            visit_expression(visitor, expr->carry);
        break;
    case EXPR_CALL:
        FOR_EACH (Expr, argument, expr->arguments)
            visit_expression(visitor, argument);
        break;
    default: break;
    }
}

void visit_statement(Visitor *visitor, Stmt *statement) {
    if (visitor->statement)
        visitor->statement(visitor, statement);
    FOR_EACH (Expr, value, statement->value)
        visit_expression(visitor, value);
    if (statement->target && statement->kind != STMT_LOOP)
        visit_place(visitor, statement->target, true);
    visitor->loop_depth += statement->kind == STMT_LOOP;
    visit_statements(visitor, statement->body);
    visitor->loop_depth -= statement->kind == STMT_LOOP;
    visit_statements(visitor, statement->otherwise);
}

void visit_statements(Visitor *visitor, Stmt *first) {
    FOR_EACH (Stmt, statement, first)
        visit_statement(visitor, statement);
}

bool may_overflow(const Expr *expr) {
    if ((expr->kind != EXPR_UNARY && expr->kind != EXPR_BINARY) || !type_is_integer(expr->type) ||
        expr->is_unchecked)
        return false;
    return (expr->op >= OP_ADD && expr->op <= OP_REMAINDER) || expr->op == OP_NEGATE ||
           expr->op == OP_ABS || expr->op == OP_SQRT || expr->op == OP_NARROW;
}

typedef struct Scale {
    Visitor visitor;
    uint32_t weight;
} Scale;

static void weigh_statement(Visitor *visitor, Stmt *statement) {
    ((Scale *)visitor)->weight += statement->kind == STMT_ASSIGN ? 1 : 4;
}

/* A check is inlined, and costs the C compiler more than a load does. */
static void weigh_expression(Visitor *visitor, Expr *expr) {
    const bool is_inlined = expr->kind == EXPR_CALL || may_overflow(expr) ||
                            (expr->type == TYPE_REAL && expr->op != OP_NONE);
    ((Scale *)visitor)->weight += is_inlined ? 5 : 1;
}

uint32_t weight_of(Stmt *statement) {
    Scale scale = {{.statement = weigh_statement, .expression = weigh_expression}, 0};
    visit_statement(&scale.visitor, statement);
    return scale.weight;
}

typedef struct Census {
    Visitor visitor;
    uint32_t stamp;
    bool is_total;
} Census;

static void count_jump(Visitor *visitor, Stmt *statement) {
    const Census *census = (Census *)visitor;
    Label *label = statement->label;
    if (!label)
        return;
    uint32_t *count = census->is_total ? &label->jumps : &label->jumps_in_range;
    if (label->stamp != census->stamp) {
        *count = 0;
        label->is_in_range = false;
    }
    label->stamp = census->stamp;
    label->is_in_range |= statement->kind == STMT_LABEL;
    *count += statement->kind == STMT_GOTO;
}

static void count_use(Visitor *visitor, Place *place, bool is_written) {
    const Census *census = (Census *)visitor;
    Area *area = place->area;
    uint32_t *count = census->is_total ? &area->uses : &area->uses_in_range;
    (void)is_written;
    *count = area->stamp == census->stamp ? *count + 1 : 1;
    area->stamp = census->stamp;
}

void count_uses(Program *program, Stmt *first) {
    Census census = {{.statement = count_jump, .place = count_use}, ++program->stamp, true};
    visit_statements(&census.visitor, first);
}

void count_uses_in_range(Program *program, Stmt *first, const Stmt *end) {
    Census census = {{.statement = count_jump, .place = count_use}, ++program->stamp, false};
    for (Stmt *statement = first; statement != end; statement = statement->next)
        visit_statement(&census.visitor, statement);
}
