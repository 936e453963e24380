/* Tests the floats that a stretch of code reads, in place of each result that it computes. From
 * operands that are 0 or of moderate size, the ranges of most results follow, and show that they
 * raise no flag. Where they do not, the operand at fault gets a guard of its own.
 *
 * The stretch is emitted twice. A guard stands before its statement in the fast copy, and if it
 * fails the stretch goes on in the checked copy, at that statement. So nothing is ever undone. */
#include "lower/float_guards.h"
#include "lower/float_clamps.h"

#include <pl7/real.h>

#include <string.h>

/* At run time. A result's check waits for the result, and a product's has more to do for a 0. */
enum { GUARD_COST = 2, SUM_CHECK_COST = 3, PRODUCT_CHECK_COST = 4, CALL_COST = 8 };

static const uint32_t INSTANCES = 1U << AREA_MEMBER | 1U << AREA_REFERENCE;

/* A local that is given what a float in memory is given. To read a result back from memory takes
 * longer than to compute it, and C compilers often fail to avoid that. */
typedef struct Mirror {
    const Place *original;
    Place *local; /* null until it is read */
    VECTOR(Stmt *) assignments;
} Mirror;

typedef struct Guards {
    Lowered *lowered;
    Arena *arena;
    Facts facts;
    Stretch *stretch;
    /* Of the statement that is being copied. */
    StmtList *fast;
    const Place *target; /* null unless it is an assignment */
    Span span;
    Label *label;
} Guards;

typedef struct Value {
    Expr *expr;
    Range range;
    Place *source; /* if it is just that object */
} Value;

static Range meeting(Range range, Demand demand) {
    if (demand == NOT_NEGATIVE) {
        range.is_never_negative = true;
        return range;
    }
    range = moderated(range, demand == MODERATE_TOTAL ? PL7_TOTAL_EXPONENT : PL7_MODERATE_EXPONENT);
    range.is_never_zero |= demand == MODERATE_DIVISOR;
    return range;
}

static Expr *failure_of(Arena *arena, Place *place, Demand demand) {
    static const char *const TESTS[] = {[MODERATE] = "pl7_is_extreme",
                                        [MODERATE_DIVISOR] = "pl7_is_extreme_or_zero",
                                        [MODERATE_TOTAL] = "pl7_is_extreme_total"};
    if (demand == NOT_NEGATIVE)
        return call(arena, "pl7_is_negative", TYPE_BIT, EFFECT_NONE, load(arena, place), NULL);
    Expr *bits =
        place->area->kind == AREA_TEMPORARY
            ? call(arena, "pl7_real_bits", TYPE_UDINT, EFFECT_NONE, load(arena, place), NULL)
            : call(arena, "pl7_bits_at", TYPE_UDINT, EFFECT_NONE,
                   reference(arena, place, PASS_VALUE), NULL);
    return call(arena, TESTS[demand], TYPE_BIT, EFFECT_NONE, bits, NULL);
}

Stmt *leaving_if_unmet(Arena *arena, Span span, Guard guard, Label *label) {
    return conditional(arena, span, failure_of(arena, guard.place, guard.demand),
                       NEW(arena, Stmt, .kind = STMT_GOTO, .span = span, .label = label));
}

/* An operand that is computed here is computed again if its guard fails. That raises the same flags
 * twice, and lowering has split up any statement that could tell. */
static void guard(Guards *guards, Value *value, Demand demand) {
    Arena *arena = guards->arena;
    if (value->expr->kind != EXPR_LOAD) {
        Place *temporary = new_temporary(arena, TYPE_REAL);
        add_statements(guards->fast, assignment(arena, guards->span, temporary, value->expr));
        value->expr = load(arena, temporary);
    }
    if (!guards->label)
        guards->label = new_label(arena);
    add_statements(guards->fast,
                   leaving_if_unmet(arena, guards->span,
                                    (Guard){.place = value->expr->place, .demand = demand},
                                    guards->label));
    value->range = meeting(value->range, demand);
    if (value->source)
        learn_range(&guards->facts, value->source, value->range);
    PUSH(arena, guards->stretch->guards,
         ((Guard){value->source, demand, guards->fast != &guards->stretch->fast}));
    guards->stretch->gain -= GUARD_COST;
}

static Range at_best(const Value *value, Demand demand) {
    return value->expr->kind == EXPR_CONSTANT ? value->range : meeting(value->range, demand);
}

static Value fast_value(Guards *guards, const Expr *expr);

/* The check for a denormal is left to the guard that an unknown operand is going to get. */
static Value fast_operand(Guards *guards, const Expr *operand) {
    const bool is_wrapped = operand->kind == EXPR_UNARY && operand->op == OP_OPERAND;
    guards->stretch->gain += is_wrapped && !operand->is_unchecked ? GUARD_COST : 0;
    return fast_value(guards, is_wrapped ? operand->left : operand);
}

static void make_known(Guards *guards, Value *value, Demand demand) {
    if (value->source && !value->range.is_known)
        value->range = fact_about(&guards->facts, value->source).range;
    if (value->expr->kind != EXPR_CONSTANT &&
        (!value->range.is_known || (demand == MODERATE_DIVISOR && !value->range.is_never_zero)))
        guard(guards, value, demand);
}

static Value concluded(Guards *guards, Expr *operation, Range range) {
    const bool is_product = operation->op == OP_MULTIPLY || operation->op == OP_DIVIDE;
    operation->is_unchecked = range.is_known;
    if (range.is_known)
        guards->stretch->gain += is_product ? PRODUCT_CHECK_COST : SUM_CHECK_COST;
    return (Value){.expr = operation, .range = range};
}

static bool is_total(const Guards *guards, Operator op, const Value *term) {
    return op <= OP_SUBTRACT && term->source && guards->target &&
           is_same_object(&guards->facts, term->source, guards->target);
}

static Value fast_binary(Guards *guards, Expr *operation) {
    const Operator op = operation->op;
    const Demand demand = op == OP_DIVIDE ? MODERATE_DIVISOR : MODERATE;
    Value left = fast_operand(guards, operation->left);
    Value right = fast_operand(guards, operation->right);
    make_known(guards, &left, is_total(guards, op, &left) ? MODERATE_TOTAL : MODERATE);
    make_known(guards, &right, is_total(guards, op, &right) ? MODERATE_TOTAL : demand);
    const Range best_left = at_best(&left, MODERATE), best_right = at_best(&right, demand);
    if (range_of_operation(op, best_left, best_right).is_known) {
        if (!range_of_operation(op, left.range, right.range).is_known &&
            !range_of_operation(op, left.range, best_right).is_known)
            guard(guards, &left, MODERATE);
        if (!range_of_operation(op, left.range, right.range).is_known)
            guard(guards, &right, demand);
    }
    operation->left = left.expr;
    operation->right = right.expr;
    Range range = range_of_operation(op, left.range, right.range);
    range.is_never_negative |= op == OP_MULTIPLY && left.source && right.source &&
                               is_same_object(&guards->facts, left.source, right.source);
    return concluded(guards, operation, range);
}

static Value fast_unary(Guards *guards, Expr *operation) {
    if (operation->op == OP_NEGATE) {
        Value operand = fast_value(guards, operation->left);
        operation->left = operand.expr;
        operand.range.is_never_negative = false;
        return (Value){.expr = operation, .range = operand.range};
    }
    Value operand = fast_operand(guards, operation->op == OP_OPERAND ? operation : operation->left);
    make_known(guards, &operand, MODERATE);
    if (operation->op == OP_OPERAND)
        return operand;
    if (operation->op == OP_SQRT && operand.range.is_known && !operand.range.is_never_negative)
        guard(guards, &operand, NOT_NEGATIVE);
    operation->left = operand.expr;
    return concluded(guards, operation,
                     range_of_operation(operation->op, operand.range, (Range){0}));
}

bool is_float_operation(const Expr *expr) {
    return expr->type == TYPE_REAL && (expr->kind == EXPR_UNARY || expr->kind == EXPR_BINARY) &&
           expr->op != OP_CAST;
}

static Expr *fast_arguments(Guards *guards, const Expr *first) {
    Expr *copy = first ? fast_value(guards, first).expr : NULL;
    if (copy)
        copy->next = fast_arguments(guards, first->next);
    return copy;
}

static bool is_call_of(const Expr *expr, const char *function) {
    return expr->kind == EXPR_CALL && strcmp(expr->function, function) == 0;
}

bool is_conversion_to_integer(const Expr *expr) {
    return is_call_of(expr, "pl7_real_to_int") || is_call_of(expr, "pl7_real_to_dint") ||
           is_call_of(expr, "pl7_trunc");
}

static Value fast_conversion(Guards *guards, Expr *conversion) {
    Value operand = fast_value(guards, conversion->arguments);
    make_known(guards, &operand, MODERATE);
    conversion->arguments = operand.expr;
    if (operand.range.is_known) {
        conversion->function = arena_format(guards->arena, "%s_in_line", conversion->function);
        guards->stretch->gain += CALL_COST;
    }
    return (Value){.expr = conversion};
}

static Range range_of_call(const Expr *expr) {
    if (is_call_of(expr, "pl7_int_to_real"))
        return range_of_integer(TYPE_WORD);
    return is_call_of(expr, "pl7_dint_to_real") ? range_of_integer(TYPE_DWORD) : (Range){0};
}

static Value fast_load(Guards *guards, Expr *expr) {
    const Fact fact = fact_about(&guards->facts, expr->place);
    const Value value = {.expr = expr, .range = fact.range, .source = expr->place};
    if (fact.mirror && !fact.mirror->local) {
        fact.mirror->local = new_temporary(guards->arena, TYPE_REAL);
        if (!expr->place->index)
            fact.mirror->local->area->name = place_text(guards->arena, expr->place);
    }
    if (fact.mirror)
        expr->place = fact.mirror->local;
    return value;
}

static Value fast_value(Guards *guards, const Expr *expr) {
    Expr *copy = arena_copy(guards->arena, expr, sizeof *expr);
    copy->next = NULL;
    if (is_float_operation(expr))
        return expr->kind == EXPR_BINARY ? fast_binary(guards, copy) : fast_unary(guards, copy);
    if (is_conversion_to_integer(expr))
        return fast_conversion(guards, copy);
    if (expr->kind == EXPR_UNARY || expr->kind == EXPR_BINARY)
        copy->left = fast_value(guards, expr->left).expr;
    if (expr->kind == EXPR_BINARY)
        copy->right = fast_value(guards, expr->right).expr;
    if (expr->kind == EXPR_CALL)
        copy->arguments = fast_arguments(guards, expr->arguments);
    if (expr->type == TYPE_REAL && expr->kind == EXPR_LOAD)
        return fast_load(guards, copy);
    if (expr->type == TYPE_REAL && expr->kind == EXPR_CONSTANT)
        return (Value){.expr = copy, .range = range_of_constant(expr->real)};
    return (Value){.expr = copy, .range = range_of_call(expr)};
}

/* Null if what the statement writes needs none. */
static Mirror *mirror_for(Guards *guards, Stmt *statement, const Place *target) {
    if (target->type != TYPE_REAL || target->area->kind == AREA_TEMPORARY)
        return NULL;
    size_t rank = 0;
    while (rank < guards->stretch->mirrors.count &&
           !is_same_scalar(guards->stretch->mirrors.items[rank]->original, target))
        rank++;
    if (rank == guards->stretch->mirrors.count)
        PUSH(guards->arena, guards->stretch->mirrors,
             NEW(guards->arena, Mirror, .original = target));
    PUSH(guards->arena, guards->stretch->mirrors.items[rank]->assignments, statement);
    return guards->stretch->mirrors.items[rank];
}

static void fill_mirror(Arena *arena, const Mirror *mirror) {
    for (size_t rank = 0; mirror->local && rank < mirror->assignments.count; rank++) {
        Stmt *first = mirror->assignments.items[rank];
        if (first->kind == STMT_INVOKE) {
            first->output = mirror->local;
            continue;
        }
        Stmt *second = assignment(arena, first->span, first->target, load(arena, mirror->local));
        second->next = first->next;
        first->target = mirror->local;
        first->next = second;
    }
}

static void copy_statements(Guards *guards, const Stmt *first, const Stmt *end, StmtList *fast,
                            StmtList *checked);

static bool ends_with_jump(StmtList list) {
    return list.last && (list.last->kind == STMT_GOTO || list.last->kind == STMT_BREAK ||
                         list.last->kind == STMT_RETURN);
}

static void copy_arms(Guards *guards, Stmt *fast, Stmt *checked) {
    StmtList fast_body = {0}, fast_otherwise = {0}, body = {0}, otherwise = {0};
    const Facts before = guards->facts;
    copy_statements(guards, checked->body, NULL, &fast_body, &body);
    const Facts after_body = guards->facts;
    guards->facts = before;
    copy_statements(guards, checked->otherwise, NULL, &fast_otherwise, &otherwise);
    if (!ends_with_jump(body))
        merge_facts(&guards->facts, &after_body);
    fast->body = fast_body.first;
    fast->otherwise = fast_otherwise.first;
    checked->body = body.first;
    checked->otherwise = otherwise.first;
}

static Place *same_place(const Copier *copier, Place *place) {
    (void)copier;
    return place;
}

static void mirror_output(Guards *guards, Stmt *invocation) {
    const Place *own = lowered_routine(guards->lowered, invocation->routine)->returned;
    if (!own)
        return;
    Place *output = arena_copy(guards->arena, own, sizeof *own);
    output->instance = invocation->target->area;
    learn_mirror(&guards->facts, output, mirror_for(guards, invocation, output));
}

static void copy_statement(Guards *guards, const Stmt *statement, StmtList *fast_list,
                           StmtList *checked_list) {
    Arena *arena = guards->arena;
    Stmt *checked = arena_copy(arena, statement, sizeof *statement);
    checked->next = NULL;
    Stmt *fast = arena_copy(arena, checked, sizeof *checked);
    guards->fast = fast_list;
    guards->target = statement->kind == STMT_ASSIGN ? statement->target : NULL;
    guards->span = statement->span;
    guards->label = NULL;
    Value value = {0};
    const Reach reach = reach_of(guards->lowered, checked);
    const Clamp clamp = clamp_of(&guards->facts, statement);
    if (clamp.subject) {
        value = fast_value(guards, statement->value->left);
        fast = assignment(arena, statement->span, clamp.subject,
                          clamped(arena, clamp, value.expr, &value.range));
    } else if (reach == REACH_TARGET &&
               (statement->kind == STMT_ASSIGN || statement->kind == STMT_IF)) {
        value = fast_value(guards, statement->value);
        fast->value = value.expr;
    } else {
        fast->value =
            copy_expressions(&(Copier){.arena = arena, .place = same_place}, statement->value);
    }
    if (guards->label)
        add_statements(checked_list, NEW(arena, Stmt, .kind = STMT_LABEL, .span = statement->span,
                                         .label = guards->label));
    add_statements(fast_list, fast);
    add_statements(checked_list, checked);
    if (reach != REACH_TARGET) {
        forget_areas(&guards->facts, reach == REACH_INSTANCES ? INSTANCES : UINT32_MAX);
        forget_mirrors(&guards->facts); /* no register keeps a float across a call */
    }
    if (fast->kind == STMT_ASSIGN)
        learn_assignment(&guards->facts, clamp.subject ? fast : statement, value.range,
                         mirror_for(guards, fast, fast->target));
    else if (fast->kind == STMT_IF)
        copy_arms(guards, fast, checked);
    else if (fast->kind == STMT_INVOKE)
        mirror_output(guards, fast);
}

static void copy_statements(Guards *guards, const Stmt *first, const Stmt *end, StmtList *fast,
                            StmtList *checked) {
    for (const Stmt *statement = first; statement != end; statement = statement->next)
        copy_statement(guards, statement, fast, checked);
}

Range premised_range(Demand demand) {
    const Range range = meeting((Range){0}, demand);
    return demand == MODERATE_TOTAL ? of_any_grain(range) : range;
}

Stretch copy_stretch(Lowered *lowered, const Stmt *first, const Stmt *end, GuardList premises) {
    Stretch stretch = {0};
    Guards guards = {.lowered = lowered, .arena = lowered->program->arena, .stretch = &stretch};
    for (size_t rank = 0; rank < premises.count; rank++)
        learn_range(&guards.facts, premises.items[rank].place,
                    premised_range(premises.items[rank].demand));
    copy_statements(&guards, first, end, &stretch.fast, &stretch.checked);
    stretch.facts = guards.facts;
    return stretch;
}

static void mark_as_rare(Visitor *visitor, Expr *expr) {
    (void)visitor;
    expr->is_rare = is_float_operation(expr);
}

void replace_with_stretch(Arena *arena, Stmt **link, Stmt *end, const Stretch *stretch) {
    if (stretch->guards.count) {
        Expr *is_wanted = call(arena, "pl7_guards_floats", TYPE_BIT, EFFECT_NONE, NULL);
        *link = conditional(arena, (Span){0}, is_wanted, stretch->fast.first);
        visit_statements(&(Visitor){.expression = mark_as_rare}, stretch->checked.first);
        (*link)->otherwise = stretch->checked.first;
        (*link)->next = end;
    } else {
        *link = stretch->fast.first;
        stretch->fast.last->next = end;
    }
    for (size_t rank = 0; rank < stretch->mirrors.count; rank++)
        fill_mirror(arena, stretch->mirrors.items[rank]);
}
