/* Lowers expressions and the arguments of calls. C leaves the order of operands open, so wherever
 * the order could show, each operand is taken into a temporary, left to right. */
#include "lower/lowerer.h"

/* C compilers recurse on the depth of an expression. */
enum { DEEPEST_EXPRESSION = 24 };

Expr *hold(Lowerer *lowerer, Expr *value) {
    if (value->kind == EXPR_CONSTANT || value->kind == EXPR_STRING ||
        value->kind == EXPR_REFERENCE ||
        (value->kind == EXPR_LOAD && value->place->area->kind == AREA_TEMPORARY))
        return value;
    Place *temporary = new_temporary(lowerer->arena, value->type);
    emit_statement(lowerer, assignment(lowerer->arena, lowerer->span, temporary, value));
    return load(lowerer->arena, temporary);
}

Expr *again(Lowerer *lowerer, const Expr *held) {
    Expr *copy = arena_copy(lowerer->arena, held, sizeof *held);
    copy->next = NULL;
    return copy;
}

typedef struct Survey {
    Visitor visitor;
    const Lowered *lowered;
    int effects, ordered_effects;
    bool touches_flags, has_writer;
} Survey;

static void survey_expression(Visitor *visitor, Expr *expr) {
    Survey *survey = (Survey *)visitor;
    const bool is_operation = expr->kind == EXPR_UNARY || expr->kind == EXPR_BINARY;
    const bool is_ordered = (is_operation && is_shift(expr->op)) ||
                            (expr->kind == EXPR_CALL && expr->effect != EFFECT_NONE);
    survey->ordered_effects += is_ordered;
    survey->effects +=
        is_ordered || may_overflow(expr) || (is_operation && expr->type == TYPE_REAL);
    /* Even a call that is the whole value may become an operand: of a latch, or of a bit's word. */
    survey->has_writer |=
        expr->kind == EXPR_CALL && expr->effect == EFFECT_MEMORY && expr->type != TYPE_NONE;
    survey->touches_flags |= calls_user(expr);
}

static void survey_place(Visitor *visitor, Place *place, bool is_written) {
    Survey *survey = (Survey *)visitor;
    (void)is_written;
    survey->effects += place->index != NULL;
    survey->touches_flags |= is_flag_object(survey->lowered, place);
}

static Survey survey_of(const Lowerer *lowerer, Expr *value, Place *target) {
    Survey survey = {.visitor = {.expression = survey_expression, .place = survey_place},
                     .lowered = lowerer->lowered};
    Stmt both = {.value = value, .target = target};
    visit_statement(&survey.visitor, &both);
    return survey;
}

void plan_order(Lowerer *lowerer, Expr *value, Place *target) {
    const Survey survey = survey_of(lowerer, value, target);
    lowerer->is_sequenced =
        survey.ordered_effects > 1 || survey.has_writer || (survey.touches_flags && survey.effects);
}

bool is_plain(const Lowerer *lowerer, Expr *expr) {
    const Survey survey = survey_of(lowerer, expr, NULL);
    return !survey.effects && !survey.touches_flags;
}

/* An argument that a function writes, and that is stored for it afterwards. */
typedef struct Result {
    Place *place, *temporary;
} Result;

typedef VECTOR(Result) Results;

/* `parameter` is the DFB's, or null for a function. */
static Expr *lower_reference(Lowerer *lowerer, Expr *argument, const Area *parameter,
                             Results *results) {
    Place *place = argument->place;
    check_index(lowerer, place);
    if (place->area->kind == AREA_STEPS && place->type == TYPE_WORD)
        update_step_times(lowerer, place);
    argument->with_history =
        argument->type == TYPE_BIT && (parameter || argument->passing == PASS_TABLE_OUT);
    if (argument->passing == PASS_TABLE)
        return argument;
    const bool is_direct = argument->passing == PASS_TABLE_OUT || argument->type == TYPE_BLOCK ||
                           argument->type == TYPE_TEXT || parameter;
    Place *temporary = is_direct ? NULL : new_temporary(lowerer->arena, argument->type);
    if (temporary && argument->passing == PASS_IN_OUT)
        emit_statement(lowerer, assignment(lowerer->arena, lowerer->span, temporary,
                                           lower_load(lowerer, place, argument->type)));
    PUSH(lowerer->arena, *results, ((Result){place, temporary}));
    argument->place = temporary ? temporary : place;
    return parameter && lowered_area(lowerer->lowered, parameter)->is_indirect
               ? indirection_to(lowerer, place)
               : argument;
}

/* `dfb` is null for a function. */
static Results lower_arguments(Lowerer *lowerer, Expr **arguments, const DfbType *dfb) {
    Results results = {0};
    size_t rank = 0;
    for (Expr **link = arguments; *link; link = &(*link)->next) {
        Expr *argument = *link, *rest = argument->next;
        const Area *parameter = dfb ? next_reference(dfb, &rank) : NULL;
        argument->next = NULL;
        *link = argument->kind == EXPR_REFERENCE
                    ? lower_reference(lowerer, argument, parameter, &results)
                    : lower_expression(lowerer, argument);
        (*link)->next = rest;
    }
    return results;
}

static void store_results(Lowerer *lowerer, Results results) {
    for (size_t rank = 0; rank < results.count; rank++) {
        const Result *result = &results.items[rank];
        if (result->temporary)
            store(lowerer, result->place, load(lowerer->arena, result->temporary));
        else
            finish_write(lowerer, result->place);
    }
}

void emit_with_arguments(Lowerer *lowerer, Stmt *statement, Expr **arguments) {
    const Results results =
        lower_arguments(lowerer, arguments, statement->routine ? statement->routine->dfb : NULL);
    emit_statement(lowerer, statement);
    store_results(lowerer, results);
}

void lower_table_assignment(Lowerer *lowerer, Place *target, Expr *source) {
    const Results results = lower_arguments(lowerer, &source->arguments, NULL);
    check_index(lowerer, target);
    Expr *destination =
        reference(lowerer->arena, target, target->type == TYPE_TEXT ? PASS_IN_OUT : PASS_TABLE_OUT);
    destination->with_history = target->type == TYPE_BIT;
    destination->next = source->arguments;
    source->arguments = destination;
    source->type = TYPE_NONE;
    emit(lowerer, STMT_EVALUATE)->value = source;
    store_results(lowerer, results);
    finish_write(lowerer, target);
}

static Expr *lower_call(Lowerer *lowerer, Expr *expr) {
    if (expr->is_table || expr->type == TYPE_TEXT) {
        Place *result = new_temporary(lowerer->arena, expr->type);
        result->area->is_table = expr->is_table;
        if (expr->is_table) {
            const bool has_length = expr->type != TYPE_BYTE && expr->builtin;
            result->area->count = result->length =
                has_length ? expr->builtin->result.length : MAX_STRING_LENGTH;
        }
        lower_table_assignment(lowerer, result, expr);
        return reference(lowerer->arena, result, result->length ? PASS_TABLE : PASS_VALUE);
    }
    const Results results = lower_arguments(lowerer, &expr->arguments, NULL);
    if (results.count)
        expr = hold(lowerer, expr);
    store_results(lowerer, results);
    return expr;
}

static Expr *lower_at_depth(Lowerer *lowerer, Expr *expr, int depth);

static Expr *lower_operand(Lowerer *lowerer, const Expr *operation, Expr *operand, int depth) {
    Expr *value = lower_at_depth(lowerer, operand, depth + 1);
    const bool is_float_arithmetic = operation->type == TYPE_REAL && value->type == TYPE_REAL &&
                                     operation->op != OP_NEGATE && operation->op != OP_SQRT;
    if (!is_float_arithmetic || value->kind == EXPR_CONSTANT)
        return value;
    value = unary(lowerer->arena, OP_OPERAND, TYPE_REAL, value);
    return lowerer->is_sequenced ? hold(lowerer, value) : value;
}

/* The C compiler would drop its checks too, but only after the work of inlining them. */
static bool is_safe_division(const Expr *expr) {
    return (expr->op == OP_DIVIDE || expr->op == OP_REMAINDER) &&
           (expr->type == TYPE_WORD || expr->type == TYPE_DWORD) &&
           expr->left->type == expr->type && expr->right->kind == EXPR_CONSTANT &&
           expr->right->integer > 0 && expr->right->integer <= INT16_MAX;
}

static Expr *lower_node(Lowerer *lowerer, Expr *expr, int depth) {
    switch (expr->kind) {
    case EXPR_ACCUMULATOR: return again(lowerer, lowerer->accumulator);
    case EXPR_LOAD: return lower_load(lowerer, expr->place, expr->type);
    case EXPR_HISTORY:
        check_index(lowerer, expr->place);
        return load(lowerer->arena, history_of(lowerer, expr->place));
    case EXPR_CALL: return lower_call(lowerer, expr);
    case EXPR_UNARY: expr->left = lower_operand(lowerer, expr, expr->left, depth); return expr;
    case EXPR_BINARY:
        expr->left = lower_operand(lowerer, expr, expr->left, depth);
        expr->right = lower_operand(lowerer, expr, expr->right, depth);
        expr->is_unchecked |= is_safe_division(expr);
        if (is_shift(expr->op))
            expr->carry = reference(
                lowerer->arena,
                place_in(lowerer->arena, &lowerer->program->system_bits, PL7_S_CARRY), PASS_OUT);
        return expr;
    default: return expr;
    }
}

static Expr *lower_at_depth(Lowerer *lowerer, Expr *expr, int depth) {
    Expr *lowered = lower_node(lowerer, expr, depth);
    return lowerer->is_sequenced || (depth && depth % DEEPEST_EXPRESSION == 0)
               ? hold(lowerer, lowered)
               : lowered;
}

Expr *lower_expression(Lowerer *lowerer, Expr *expr) {
    return lower_at_depth(lowerer, expr, 0);
}
