/* Warnings about constants that settle a comparison, a division or a loop beforehand. */
#include "check/warnings/constants.h"
#include "check/literals.h"

#include <string.h>

static const char *quoted(Checker *checker, const Expr *expr) {
    return quote(checker->diagnostics, expr->span);
}

static bool is_member(const Place *place, const char *name) {
    return place->member && strcmp(place->member->name, name) == 0;
}

/* The highest value of a word that counts from 0, or -1 for any other. */
static int32_t ceiling_of(const Place *place) {
    if (place->area->graph)
        return place->type == TYPE_WORD ? PL7_MAX_PRESET : -1;
    if (is_member(place, "S"))
        return place->area->block->options[BLOCK_LENGTH] - 1;
    return is_member(place, "V") || is_member(place, "P") ? PL7_MAX_PRESET : -1;
}

static void warn_of_bound(Checker *checker, Operator op, const Expr *word, const Expr *literal) {
    if (word->kind != EXPR_LOAD || word->type != TYPE_WORD || !literal->is_literal)
        return;
    const Place *place = word->place;
    const int32_t ceiling = ceiling_of(place);
    /* A test that merely restates the range, as in >= 0, is left alone. */
    const int64_t needed = literal->integer + (op == OP_GREATER && literal->integer >= 0) -
                           (op == OP_LESS && literal->integer == 0);
    if (ceiling >= 0 && (needed > ceiling || needed < 0))
        report_warning(
            checker->diagnostics, WARN_CONSTANT_RANGE, literal->span,
            "%s stays from 0 to %d, so comparing it with %s always gives the same result",
            quoted(checker, word), (int)ceiling, quoted(checker, literal));
    else if (literal->type == TYPE_DWORD)
        report_warning(checker->diagnostics, WARN_CONSTANT_RANGE, literal->span,
                       "%s does not fit in a word, so %s never reaches it",
                       quoted(checker, literal), quoted(checker, word));
    else if (is_member(place, "V") && place->member->family < PL7_AREA_COUNTER)
        PUSH(checker->arena, checker->thresholds,
             ((Threshold){place->area, needed, literal->span}));
}

void warn_of_comparison(Checker *checker, Operator op, const Expr *left, const Expr *right) {
    if (!warning_is_on(checker->diagnostics, WARN_CONSTANT_RANGE))
        return;
    warn_of_bound(checker, op, left, right);
    warn_of_bound(checker, mirrored(op), right, left);
}

void warn_of_thresholds(Checker *checker) {
    for (size_t rank = 0; rank < checker->thresholds.count; rank++) {
        const Threshold *threshold = &checker->thresholds.items[rank];
        const Block *block = threshold->timer->block;
        if (!block->is_preset_written && threshold->value > block->options[BLOCK_PRESET])
            report_warning(checker->diagnostics, WARN_CONSTANT_RANGE, threshold->span,
                           "%s.V never passes its preset, %d, so comparing it with %s always gives "
                           "the same result",
                           threshold->timer->name, (int)block->options[BLOCK_PRESET],
                           quote(checker->diagnostics, threshold->span));
    }
}

/* Works out sums and products of integer literals. A pattern such as 16#FFFF is left unknown, since
 * its sign depends on what is around it. */
static bool fold(Checker *checker, const Node *node, int64_t *value) {
    const Expr *literal = signed_literal(checker, node);
    if (literal) {
        if (literal->kind != EXPR_CONSTANT || !type_is_integer(literal->type))
            return false;
        *value = literal->integer;
        return !(literal->is_based && *value < 0) && *value <= INT32_MAX;
    }
    int64_t left = 0, right = 0;
    if (node->kind != NODE_BINARY || node->op < OP_ADD || node->op > OP_MULTIPLY ||
        !fold(checker, node->left, &left) || !fold(checker, node->right, &right))
        return false;
    switch (node->op) {
    case OP_ADD: *value = left + right; break;
    case OP_SUBTRACT: *value = left - right; break;
    default: *value = left * right;
    }
    return *value >= INT32_MIN && *value <= INT32_MAX;
}

static bool is_zero(Checker *checker, const Node *node) {
    const Expr *literal = signed_literal(checker, node);
    if (literal && (literal->type == TYPE_REAL || literal->type == TYPE_DOUBLE))
        return literal->real == 0;
    int64_t value = 0;
    return fold(checker, node, &value) && value == 0;
}

void warn_of_divisor(Checker *checker, const Node *division) {
    if (warning_is_on(checker->diagnostics, WARN_DIVISION_BY_ZERO) &&
        is_zero(checker, division->right))
        report_warning(checker->diagnostics, WARN_DIVISION_BY_ZERO, division->right->span,
                       "this is a division by zero, which has no %s",
                       division->op == OP_DIVIDE ? "result" : "remainder");
}

void warn_of_empty_range(Checker *checker, const Node *variable, Type type) {
    const Node *from = variable->next, *to = from->next;
    int64_t first = 0, last = 0;
    if (!fold(checker, from, &first) || !fold(checker, to, &last) || first <= last ||
        (type == TYPE_WORD && (first > INT16_MAX || last < INT16_MIN)))
        return;
    report_warning(
        checker->diagnostics, WARN_EMPTY_FOR, from->span,
        "this FOR never runs, since %d is above %d and it only counts up: to count down, use WHILE",
        (int)first, (int)last);
}
