/* Walks over code. */
#include "model/walk.h"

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
    if (statement->output)
        visit_place(visitor, statement->output, true);
    visitor->loop_depth += statement->kind == STMT_LOOP;
    visit_statements(visitor, statement->body);
    visitor->loop_depth -= statement->kind == STMT_LOOP;
    visit_statements(visitor, statement->otherwise);
}

void visit_statements(Visitor *visitor, Stmt *first) {
    FOR_EACH (Stmt, statement, first)
        visit_statement(visitor, statement);
}

bool holds_label(const Stmt *first) {
    FOR_EACH (const Stmt, statement, first)
        if (statement->kind == STMT_LABEL || holds_label(statement->body) ||
            holds_label(statement->otherwise))
            return true;
    return false;
}

Expr *copy_expressions(const Copier *copier, const Expr *expr) {
    if (!expr)
        return NULL;
    Expr *copy = arena_copy(copier->arena, expr, sizeof *expr);
    if (expr->kind == EXPR_LOAD || expr->kind == EXPR_REFERENCE) {
        copy->place = copier->place(copier, expr->place);
    } else if (expr->kind == EXPR_UNARY || expr->kind == EXPR_BINARY) {
        copy->left = copy_expressions(copier, expr->left);
        copy->right = copy_expressions(copier, expr->right);
        copy->carry = copy_expressions(copier, expr->carry);
    } else if (expr->kind == EXPR_CALL) {
        copy->arguments = copy_expressions(copier, expr->arguments);
    }
    copy->next = copy_expressions(copier, expr->next);
    return copy;
}
