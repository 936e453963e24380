/* What values an expression can have: as the bound of a comparison, or on its way to a display. */
#include "emit/flows.h"

enum { MOST_TERMS = 32, DEEPEST_COPY = 4 };

/* number + factor * word, with what the word holds when a round begins. */
typedef struct Term {
    int64_t number, factor;
    const Place *word; /* may be null */
} Term;

typedef struct Terms {
    Term items[MOST_TERMS];
    int count;
} Terms;

static bool add_term(Terms *terms, Term term) {
    if (terms->count == MOST_TERMS)
        return false;
    terms->items[terms->count++] = term;
    return true;
}

static bool is_integer(Type type) {
    return type == TYPE_WORD || type == TYPE_DWORD;
}

static bool fits_a_word(int64_t number) {
    return number >= INT16_MIN && number <= INT16_MAX;
}

static bool add_terms(Flows *flows, const Expr *expr, int depth, Terms *terms);

static bool is_only_assigned(const Cell *cell) {
    return cell && cell->role == CELL_PLAIN && !cell->is_written_otherwise && !cell->has_rises &&
           !cell->has_falls && cell->place->area->kind != AREA_MEMBER;
}

/* A word holds what it began with, or else something that the code stores in it. */
static bool add_terms_of_cell(Flows *flows, const Cell *cell, int depth, Terms *terms) {
    if (!is_only_assigned(cell) || depth > DEEPEST_COPY)
        return false;
    if (cell->place->area->kind != AREA_TEMPORARY && !add_term(terms, (Term){0, 1, cell->place}))
        return false;
    for (size_t rank = 0; rank < cell->stores.count; rank++)
        if (!add_terms(flows, cell->stores.items[rank].statement->value, depth + 1, terms))
            return false;
    return true;
}

/* Only one operation, so that if its result fits in a word then nothing has wrapped. */
static bool add_terms_of_operation(Flows *flows, const Expr *expr, int depth, Terms *terms) {
    const bool is_swapped = expr->op != OP_SUBTRACT && expr->left->kind == EXPR_CONSTANT;
    const Expr *number = is_swapped ? expr->left : expr->right;
    const int first = terms->count;
    if ((expr->op != OP_ADD && expr->op != OP_SUBTRACT && expr->op != OP_MULTIPLY) ||
        number->kind != EXPR_CONSTANT || !fits_a_word(number->integer) ||
        !add_terms(flows, is_swapped ? expr->right : expr->left, depth, terms))
        return false;
    for (Term *term = terms->items + first; term < terms->items + terms->count; term++) {
        if (term->word && (term->number || term->factor != 1))
            return false;
        if (expr->op == OP_MULTIPLY)
            *term = (Term){term->number * number->integer, number->integer, term->word};
        else
            term->number += expr->op == OP_ADD ? number->integer : -number->integer;
        if (!fits_a_word(term->number))
            return false;
    }
    return true;
}

static bool add_terms(Flows *flows, const Expr *expr, int depth, Terms *terms) {
    expr = unwidened(expr);
    if (!is_integer(expr->type))
        return false;
    if (expr->kind == EXPR_CONSTANT)
        return add_term(terms, (Term){expr->integer, 0, NULL});
    if (expr->kind == EXPR_BINARY)
        return add_terms_of_operation(flows, expr, depth, terms);
    if (expr->kind == EXPR_LOAD && expr->place->area->kind == AREA_CONSTANTS)
        return !expr->place->index && add_term(terms, (Term){0, 1, expr->place});
    return expr->kind == EXPR_LOAD &&
           add_terms_of_cell(flows, cell_read_by(flows, expr), depth, terms);
}

/* x >= y changes when x < y does, and x <= y when x > y does. */
static char relation_of(Operator op) {
    if (op == OP_EQUAL || op == OP_UNEQUAL)
        return '=';
    return op == OP_LESS || op == OP_AT_LEAST ? '<' : '>';
}

static void add_test(Arena *arena, Operator op, Term term, Texts *tests) {
    const char *word =
        term.word ? arena_format(arena, "%+d%s", (int)term.factor, place_text(arena, term.word))
                  : "";
    PUSH(arena, *tests, arena_format(arena, "%c%d%s", relation_of(op), (int)term.number, word));
}

bool add_tests(Flows *flows, Operator op, const Expr *bound, Texts *tests) {
    Terms terms = {.count = 0};
    if (!add_terms(flows, bound, 0, &terms))
        return false;
    for (int rank = 0; rank < terms.count; rank++)
        add_test(flows->emitter->arena, op, terms.items[rank], tests);
    return true;
}

bool add_hinted_test(Flows *flows, Operator op, const Expr *bound, Texts *tests) {
    const Cell *word = cell_read_by(flows, unwidened(bound));
    if (!is_only_assigned(word) || word->place->area->kind == AREA_TEMPORARY ||
        !hint_at_settings(flows, word))
        return false;
    add_test(flows->emitter->arena, op, (Term){0, 1, word->place}, tests);
    return true;
}

typedef struct Interval {
    int64_t low, high;
} Interval;

static Interval whole_range(Type type) {
    return type == TYPE_DWORD ? (Interval){INT32_MIN, INT32_MAX} : (Interval){INT16_MIN, INT16_MAX};
}

static Interval between(int64_t one, int64_t other) {
    return one < other ? (Interval){one, other} : (Interval){other, one};
}

/* As the preset is in T.P - T.V. */
static bool guard_sign(Flows *flows, const Expr *word, Texts *guards) {
    Terms terms = {.count = 0};
    if (unwidened(word)->type != TYPE_WORD || !add_terms(flows, word, 0, &terms))
        return false;
    for (const Term *term = terms.items; term < terms.items + terms.count; term++)
        if (term->word ? term->number || term->factor != 1 : term->number < 0)
            return false;
    for (const Term *term = terms.items; term < terms.items + terms.count; term++)
        if (term->word)
            PUSH(flows->emitter->arena, *guards, place_text(flows->emitter->arena, term->word));
    return true;
}

static bool measure(Flows *flows, const Expr *expr, Texts *guards, Interval *values);

static bool measure_operation(Flows *flows, const Expr *expr, Texts *guards, Interval *values) {
    Interval left, right;
    if (!measure(flows, expr->left, guards, &left) || !measure(flows, expr->right, guards, &right))
        return false;
    const bool is_by_number = right.low == right.high;
    if (expr->op == OP_SUBTRACT && left.low < 0 && right.low >= 0 &&
        guard_sign(flows, expr->left, guards))
        left.low = 0;
    if (expr->op == OP_ADD)
        *values = (Interval){left.low + right.low, left.high + right.high};
    else if (expr->op == OP_SUBTRACT)
        *values = (Interval){left.low - right.high, left.high - right.low};
    else if (expr->op == OP_MULTIPLY && is_by_number)
        *values = between(left.low * right.low, left.high * right.low);
    else if (expr->op == OP_DIVIDE && is_by_number && right.low > 0)
        *values = (Interval){left.low / right.low, left.high / right.low};
    else if (expr->op == OP_REMAINDER && is_by_number && right.low > 0)
        *values = (Interval){left.low < 0 ? -right.low : 0, right.low};
    else
        return expr->op == OP_OR || expr->op == OP_XOR || expr->op == OP_AND ||
               is_comparison(expr->op);
    return true;
}

static bool measure_call(Flows *flows, const Expr *call, Texts *guards, Interval *values) {
    const Cell *cell = cell_read_by(flows, call);
    Interval ignored;
    if (cell) /* a count */
        *values = (Interval){0, INT16_MAX};
    FOR_EACH (const Expr, argument, call->arguments)
        if (argument->kind != EXPR_REFERENCE && !measure(flows, argument, guards, &ignored))
            return false;
    return !call->builtin && call->effect == EFFECT_NONE;
}

static bool measure(Flows *flows, const Expr *expr, Texts *guards, Interval *values) {
    const Interval whole = *values = whole_range(expr->type);
    bool is_known = expr->kind == EXPR_LOAD;
    if (expr->type != TYPE_BIT && !is_integer(expr->type))
        return false;
    if (expr->kind == EXPR_CONSTANT) {
        *values = (Interval){expr->integer, expr->integer};
        is_known = true;
    } else if (expr->kind == EXPR_CALL) {
        is_known = measure_call(flows, expr, guards, values);
    } else if (expr->kind == EXPR_BINARY) {
        is_known = measure_operation(flows, expr, guards, values);
    } else if (expr->kind == EXPR_UNARY && expr->op == OP_NOT) {
        is_known = measure(flows, expr->left, guards, values);
        *values = whole;
    } else if (expr->kind == EXPR_UNARY && (expr->op == OP_CAST || expr->op == OP_NARROW)) {
        is_known = measure(flows, expr->left, guards, values);
    }
    return is_known && values->low >= whole.low && values->high <= whole.high;
}

bool is_harmless(Flows *flows, const Expr *value, Texts *guards) {
    Interval values;
    return measure(flows, value, guards, &values);
}
