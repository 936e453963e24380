/* PL7's operators, and the conversions that an assignment makes. */
#include "check/expressions.h"
#include "check/checker.h"
#include "check/habits.h"
#include "check/objects.h"
#include "check/tables.h"
#include "check/warnings/constants.h"
#include "check/widths.h"
#include "dialects/pl7/pl7.h"

static const char *string_conversion_advice(Type wanted) {
    switch (wanted) {
    case TYPE_REAL: return ": convert it with STRING_TO_REAL";
    case TYPE_DWORD: return ": convert it with STRING_TO_DINT";
    default: return ": convert it with STRING_TO_INT";
    }
}

static const char *conversion_advice(Checker *checker, const Expr *expr, Type wanted) {
    if (expr->type == TYPE_BLOCK || expr->type == TYPE_INSTANCE)
        return ": name one of its members";
    if (expr->is_table && expr->type == TYPE_BYTE &&
        (type_is_integer(wanted) || wanted == TYPE_REAL))
        return string_conversion_advice(wanted);
    if (expr->is_table)
        return wanted == TYPE_BIT && expr->type == TYPE_WORD ? ": a bit of a word is written :X3"
                                                             : "";
    if (wanted == TYPE_REAL && is_whole_number(expr) && expr->is_literal)
        return arena_format(checker->arena, ": write %lld.0, or convert with INT_TO_REAL",
                            (long long)expr->integer);
    if (wanted == TYPE_REAL && is_whole_number(expr))
        return expr->type == TYPE_WORD ? ": convert it with INT_TO_REAL"
                                       : ": convert it with DINT_TO_REAL";
    if (type_is_integer(wanted) && expr->type == TYPE_REAL)
        return wanted == TYPE_DWORD ? ": convert it with REAL_TO_DINT"
                                    : ": convert it with REAL_TO_INT";
    if (wanted == TYPE_BIT && is_whole_number(expr) && expr->is_literal)
        return ": write 0, 1, FALSE or TRUE";
    if (wanted == TYPE_BIT && is_whole_number(expr) && expr->kind == EXPR_LOAD &&
        expr->place->area->kind == AREA_MODULE)
        return " of a module: a bit of a word is written with a colon, as in %MW0:X3";
    if (wanted == TYPE_BIT && is_whole_number(expr))
        return ": compare it, as in <> 0, or take one bit, as in :X0";
    if (type_is_integer(wanted) && expr->type == TYPE_BIT)
        return ": use a bit table, as in %M0:1, or write one bit, as in %MW0:X0";
    return "";
}

static Expr *narrow(Checker *checker, Expr *expr, Type type, const char *receiver) {
    const bool fits = expr->kind == EXPR_CONSTANT &&
                      (type == TYPE_WORD ? expr->integer == (int16_t)expr->integer
                                         : expr->integer >= INT8_MIN && expr->integer <= UINT8_MAX);
    if (expr->kind == EXPR_CONSTANT && !fits)
        report_warning(checker->diagnostics, WARN_CONSTANT_RANGE, expr->span,
                       "%s does not fit in %s, which is %s: %%S18 will be set",
                       text_of_expression(checker, expr), receiver, type_phrase(type, false));
    if (fits)
        return constant(checker->code, type,
                        type == TYPE_WORD ? expr->integer : (uint8_t)expr->integer);
    return unary(checker->code, OP_NARROW, type, expr);
}

Expr *convert_pl7(Checker *checker, Expr *expr, Type type, const char *receiver) {
    /* The first bits of a long table are taken without a word of protest. */
    if (type_is_integer(type) && expr->kind == EXPR_LOAD && expr->type == TYPE_BIT &&
        expr->is_table) {
        expr->type = type == TYPE_DWORD ? TYPE_DWORD : TYPE_WORD;
        expr->is_table = false;
    }
    expr = type == TYPE_BIT ? as_bit(expr) : as_number(checker, expr);
    if (type_is_integer(type) && is_whole_number(expr)) {
        expr = settle(checker, expr, type);
        return expr->type == type ? expr : narrow(checker, expr, type, receiver);
    }
    if (is_scalar(expr, type) || expr->type == TYPE_ERROR)
        return expr;
    error_at(checker, expr->span, "%s is %s, but %s is %s%s", receiver, type_phrase(type, false),
             text_of_expression(checker, expr), phrase_of(expr),
             conversion_advice(checker, expr, type));
    return failure(checker);
}

static Expr *check_unary(Checker *checker, const Node *node) {
    const Operator op = (Operator)node->op;
    if (op == OP_RISING || op == OP_FALLING)
        return check_edge(checker, node->left, op);
    Expr *operand = as_number(checker, check_expression(checker, node->left));
    if (operand->type == TYPE_ERROR)
        return operand;
    if (operand->is_table)
        return check_table_operation(checker, op, operand, NULL, node->span);
    if (!is_whole_number(operand) && operand->type != (op == OP_NOT ? TYPE_BIT : TYPE_REAL)) {
        error_at(checker, node->span, "%s does not apply to %s, which is %s%s", operator_text(op),
                 text_of_expression(checker, operand), phrase_of(operand),
                 operand->type == TYPE_BIT ? boolean_algebra_advice(op) : "");
        return failure(checker);
    }
    return op == OP_PLUS ? operand : unary(checker->code, op, operand->type, operand);
}

static Expr *refuse_operands(Checker *checker, Operator op, const Expr *left, const Expr *right,
                             Span span) {
    const bool is_logic = op <= OP_AND;
    const char *advice = "";
    if (!is_logic && op != OP_REMAINDER && (left->type == TYPE_REAL) != (right->type == TYPE_REAL))
        advice = conversion_advice(checker, left->type == TYPE_REAL ? right : left, TYPE_REAL);
    else if (is_comparison(op) && left->kind == EXPR_BINARY && is_comparison(left->op))
        advice = ": join two comparisons with AND";
    else if (!is_logic && (left->type == TYPE_BIT || right->type == TYPE_BIT) &&
             !left->is_literal && !right->is_literal)
        advice = boolean_algebra_advice(op);
    else if (is_logic && (left->type == TYPE_BIT) != (right->type == TYPE_BIT))
        advice = conversion_advice(checker, left->type == TYPE_BIT ? right : left, TYPE_BIT);
    error_at(checker, span, "%s cannot combine %s, %s, with %s, %s%s", operator_text(op),
             text_of_expression(checker, left), phrase_of(left), text_of_expression(checker, right),
             phrase_of(right), advice);
    return failure(checker);
}

static Expr *check_comparison(Checker *checker, Operator op, Expr *left, Expr *right, Span span) {
    if (left->is_table && right->is_table && left->type == TYPE_BYTE && right->type == TYPE_BYTE) {
        left = call(checker->code, "pl7_string_compare", TYPE_DWORD, EFFECT_NONE,
                    table_argument(checker, left), table_argument(checker, right), NULL);
        right = constant(checker->code, TYPE_DWORD, 0);
    } else if (is_whole_number(left) && is_whole_number(right)) {
        warn_of_comparison(checker, op, left, right);
        settle_pair(checker, &left, &right);
    } else if (!is_scalar(right, left->type) || left->is_table ||
               (left->type != TYPE_REAL && (left->type != TYPE_BIT || op > OP_UNEQUAL))) {
        if (!left->is_table || !right->is_table)
            return refuse_operands(checker, op, left, right, span);
        error_at(
            checker, span,
            "tables are not compared with %s: use EQUAL, which gives the first rank that differs",
            operator_text(op));
        return failure(checker);
    }
    return binary(checker->code, op, TYPE_BIT, left, right);
}

static Expr *refuse_timed_operation(Checker *checker, const Node *duration, const Node *other) {
    const Expr *value = check_expression(checker, other);
    return refuse_duration(checker, duration, value->kind == EXPR_LOAD ? value->place : NULL);
}

static Expr *check_binary(Checker *checker, const Node *node) {
    const Operator op = (Operator)node->op;
    if (node->right->kind == NODE_DURATION)
        return refuse_timed_operation(checker, node->right, node->left);
    if (node->left->kind == NODE_DURATION)
        return refuse_timed_operation(checker, node->left, node->right);
    Expr *left = as_number(checker, check_expression(checker, node->left));
    Expr *right = as_number(checker, check_expression(checker, node->right));
    if (left->type == TYPE_ERROR || right->type == TYPE_ERROR || op == OP_POWER)
        return failure(checker);
    if (op <= OP_UNEQUAL && (left->type == TYPE_BIT || right->type == TYPE_BIT)) {
        left = as_bit(left);
        right = as_bit(right);
    }
    if (is_comparison(op))
        return check_comparison(checker, op, left, right, node->span);
    if (left->is_table || right->is_table)
        return check_table_operation(checker, op, left, right, node->span);
    if (is_whole_number(left) && is_whole_number(right))
        return binary(checker->code, op, left->type == TYPE_DWORD ? TYPE_DWORD : right->type, left,
                      right);
    const Type type = op <= OP_AND ? TYPE_BIT : TYPE_REAL;
    if (op == OP_REMAINDER || left->type != type || right->type != type)
        return refuse_operands(checker, op, left, right, node->span);
    return binary(checker->code, op, type, left, right);
}

Expr *check_pl7_expression(Checker *checker, const Node *node) {
    switch (node->kind) {
    case NODE_UNARY: return check_unary(checker, node);
    case NODE_BINARY: return check_binary(checker, node);
    case NODE_CALL: return check_pl7_function(checker, node);
    default: return load_object(checker, check_object(checker, node), node->span);
    }
}
