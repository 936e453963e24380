/* Constructors of typed code, and questions about it. */
#include "model/code.h"

void add_statements(StmtList *list, Stmt *statements) {
    if (!statements)
        return;
    *(list->last ? &list->last->next : &list->first) = statements;
    for (list->last = statements; list->last->next;)
        list->last = list->last->next;
}

Expr *constant(Arena *arena, Type type, int64_t value) {
    return NEW(arena, Expr, .kind = EXPR_CONSTANT, .type = type, .integer = value);
}

Expr *load(Arena *arena, Place *place) {
    return NEW(arena, Expr, .kind = EXPR_LOAD, .type = value_type(place),
               .is_table = place->length != 0, .place = place);
}

Expr *unary(Arena *arena, Operator op, Type type, Expr *operand) {
    return NEW(arena, Expr, .kind = EXPR_UNARY, .op = op, .type = type, .span = operand->span,
               .left = operand);
}

Expr *binary(Arena *arena, Operator op, Type type, Expr *left, Expr *right) {
    return NEW(arena, Expr, .kind = EXPR_BINARY, .op = op, .type = type,
               .span = {left->span.start, right->span.end}, .left = left, .right = right);
}

Expr *reference(Arena *arena, Place *place, Passing passing) {
    return NEW(arena, Expr, .kind = EXPR_REFERENCE, .type = value_type(place), .passing = passing,
               .place = place);
}

Expr *call(Arena *arena, const char *function, Type type, Effect effect, ...) {
    Expr *made =
        NEW(arena, Expr, .kind = EXPR_CALL, .type = type, .effect = effect, .function = function);
    va_list arguments;
    va_start(arguments, effect);
    for (Expr **tail = &made->arguments; (*tail = va_arg(arguments, Expr *));)
        tail = &(*tail)->next;
    va_end(arguments);
    return made;
}

Place *place_in(Arena *arena, Area *area, int32_t first) {
    return NEW(arena, Place, .area = area, .first = first,
               .length = area->is_table ? area->count : 0, .type = area->type, .rank = NO_RANK,
               .bit = NO_BIT);
}

Stmt *assignment(Arena *arena, Span span, Place *target, Expr *value) {
    return NEW(arena, Stmt, .kind = STMT_ASSIGN, .span = span, .target = target, .value = value);
}

Stmt *evaluation(Arena *arena, Span span, Expr *value) {
    return NEW(arena, Stmt, .kind = STMT_EVALUATE, .span = span, .value = value);
}

Place *new_temporary(Arena *arena, Type type) {
    return place_in(arena, NEW(arena, Area, .kind = AREA_TEMPORARY, .type = type, .count = 1), 0);
}

Expr *accumulator(Arena *arena) {
    return NEW(arena, Expr, .kind = EXPR_ACCUMULATOR, .type = TYPE_BIT);
}

Stmt *instruction(Arena *arena, StmtKind kind, Span span, Operator op, Expr *value) {
    return NEW(arena, Stmt, .kind = kind, .span = span, .op = op, .value = value);
}

Stmt *action(Arena *arena, Span span, Stmt *body) {
    return NEW(arena, Stmt, .kind = STMT_IL_ACT, .span = span, .body = body);
}

Stmt *conditional(Arena *arena, Span span, Expr *condition, Stmt *body) {
    return NEW(arena, Stmt, .kind = STMT_IF, .span = span, .value = condition, .body = body);
}

Operator mirrored(Operator op) {
    switch (op) {
    case OP_LESS: return OP_GREATER;
    case OP_GREATER: return OP_LESS;
    case OP_AT_MOST: return OP_AT_LEAST;
    case OP_AT_LEAST: return OP_AT_MOST;
    default: return op;
    }
}

bool is_comparison(Operator op) {
    return op >= OP_EQUAL && op <= OP_AT_LEAST;
}

bool is_shift(Operator op) {
    return op >= OP_SHL && op <= OP_ROR;
}

bool calls_user(const Expr *value) {
    return value && value->kind == EXPR_CALL && value->builtin &&
           value->builtin->traits & TRAIT_EXTERNAL;
}

Type value_type(const Place *place) {
    return place->bit == NO_BIT ? place->type : TYPE_BIT;
}

bool is_channel_area(const Area *area) {
    return area->kind >= AREA_INPUT && area->kind <= AREA_MODULE;
}

int32_t element_step(const Place *place) {
    return place->area->type == TYPE_WORD && type_size(place->type) == 4 ? 2 : 1;
}

int32_t element_count(const Place *place) {
    return place->length ? place->length : 1;
}

int32_t first_byte(const Place *place) {
    return place->first * (place->type == TYPE_BYTE ? 1 : 2);
}

int32_t end_byte(const Place *place) {
    return first_byte(place) + type_size(place->type) * element_count(place);
}

bool is_same_address(const Place *a, const Place *b) {
    return a->area == b->area && a->instance == b->instance && a->first == b->first &&
           a->type == b->type;
}

bool is_same_scalar(const Place *a, const Place *b) {
    return is_same_address(a, b) && !a->index && !b->index;
}

bool may_overlap(const Place *a, const Place *b) {
    if (a->area != b->area || a->area->kind != AREA_WORDS)
        return a->area == b->area && (a->area->kind != AREA_SYSTEM_BITS || a->first == b->first);
    return a->index || b->index || (first_byte(a) < end_byte(b) && first_byte(b) < end_byte(a));
}

bool keeps_history(const Place *place) {
    const Area *area = place->area;
    if (!area->has_history || place->type != TYPE_BIT)
        return area->kind == AREA_REFERENCE && place->type == TYPE_BIT;
    if (!area->history_marks || place->index)
        return true;
    for (int32_t rank = 0; rank < element_count(place); rank++)
        if (area->history_marks[place->first + rank])
            return true;
    return false;
}
