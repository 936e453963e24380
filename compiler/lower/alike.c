/* Gives one function to the tests or actions of many steps, if they differ only in numbers: their
 * constants, which element of an area they name, and the signs in their conditions. Each step then
 * has those as its operands.
 *
 * A processor cannot foresee where a call goes that changes with the active steps, and each wrong
 * guess costs it more than such a function takes. */
#include "lower/lowerer.h"
#include "support/buffer.h"

#include <inttypes.h>

enum { FEWEST_ALIKE = 8, HEAVIEST_ALIKE = 150 };

/* One of `constant` and `place` is null. */
typedef struct Operand {
    Expr *constant;
    Place *place;
    int32_t value;
} Operand;

typedef VECTOR(Operand) Operands;

/* A routine's code as text, in which its operands are left out. */
typedef struct Shape {
    Visitor visitor;
    Arena *arena;
    Buffer text;
    Areas temporaries;
    Operands operands;
    bool is_unique;
} Shape;

typedef struct Member {
    Routine *routine;
    Stmt *body; /* a copy, in which the operands lie */
    LoweredStep *step;
    Operands operands;
} Member;

typedef VECTOR(Member) Family;

static int length_of(const Stmt *first) {
    int length = 0;
    FOR_EACH (const Stmt, statement, first)
        length++;
    return length;
}

static void describe_statement(Visitor *visitor, Stmt *statement) {
    Shape *shape = (Shape *)visitor;
    const StmtKind kind = statement->kind;
    shape->is_unique |= kind != STMT_ASSIGN && kind != STMT_EVALUATE && kind != STMT_IF &&
                        kind != STMT_FLUSH && kind != STMT_RETURN;
    putf(&shape->text, "s%d %d %d %d %d;", (int)kind, (int)statement->code, statement->is_whole,
         length_of(statement->body), length_of(statement->otherwise));
}

/* Floats are left alone, since what is checked of them depends on their values. */
static void describe_expression(Visitor *visitor, Expr *expr) {
    Shape *shape = (Shape *)visitor;
    shape->is_unique |= expr->type == TYPE_REAL || expr->type == TYPE_DOUBLE;
    putf(&shape->text, "e%d %d %d %d %d;", (int)expr->kind, (int)expr->type, (int)expr->op,
         expr->is_unchecked, expr->next != NULL);
    switch (expr->kind) {
    case EXPR_CONSTANT:
        if (expr->type <= TYPE_DWORD && expr->integer >= INT32_MIN && expr->integer <= INT32_MAX)
            PUSH(shape->arena, shape->operands, ((Operand){expr, NULL, (int32_t)expr->integer}));
        else
            putf(&shape->text, "%" PRId64 ";", expr->integer);
        break;
    case EXPR_REFERENCE: /* whether a bit has a history depends on which it is */
        putf(&shape->text, "%d %d;", (int)expr->place->first, expr->with_history);
        break;
    case EXPR_CALL: putf(&shape->text, "%s %d;", expr->function, expr->arguments != NULL); break;
    case EXPR_LOAD:
    case EXPR_UNARY:
    case EXPR_BINARY: break;
    default: shape->is_unique = true;
    }
}

/* By how much `first` moves for each 1 of an index, or 0 if an index cannot stand for it. */
static int32_t index_step(const Place *place) {
    if (place->area->kind >= AREA_BLOCK || place->index || place->is_packed || place->first < 0)
        return 0;
    return is_channel_area(place->area) ? place->rank == NO_RANK : element_step(place);
}

static size_t rank_of_temporary(Shape *shape, Area *area) {
    for (size_t rank = 0; rank < shape->temporaries.count; rank++)
        if (shape->temporaries.items[rank] == area)
            return rank;
    PUSH(shape->arena, shape->temporaries, area);
    return shape->temporaries.count - 1;
}

static void describe_place(Visitor *visitor, Place *place, bool is_written) {
    Shape *shape = (Shape *)visitor;
    Area *area = place->area;
    const int32_t step = index_step(place);
    if (area->kind == AREA_TEMPORARY)
        putf(&shape->text, "t%zu %d %d", rank_of_temporary(shape, area), (int)area->type,
             (int)area->count);
    else
        putf(&shape->text, "p%p %p %p", (void *)area, (void *)place->instance,
             (const void *)place->member);
    putf(&shape->text, " %d %d %d %d %d %d %d %d;", is_written, (int)place->type, place->rank,
         (int)place->length, place->is_packed, place->is_history, place->index != NULL,
         (int)(step ? place->first % step : place->first));
    if (step)
        PUSH(shape->arena, shape->operands, ((Operand){NULL, place, place->first / step}));
}

/* Null for code that is not to be shared. */
static const char *shape_of(Arena *arena, Stmt *body, Operands *operands) {
    Shape shape = {{describe_statement, describe_expression, describe_place, 0}, .arena = arena};
    visit_statements(&shape.visitor, body);
    *operands = shape.operands;
    const char *text = buffer_finish(&shape.text, arena);
    return shape.is_unique ? NULL : text;
}

static Place *copy_place(const Copier *copier, Place *place) {
    Place *copy = arena_copy(copier->arena, place, sizeof *place);
    copy->index = copy_expressions(copier, place->index);
    return copy;
}

/* Every comparison of a word with a constant says that it is in some span, which may wrap. */
static Expr *as_span(Arena *arena, const Expr *comparison) {
    const Operator op = comparison->op;
    const int64_t bound = comparison->right->integer;
    const int64_t first = op == OP_LESS || op == OP_AT_MOST
                              ? bound - (op == OP_LESS) - UINT16_MAX
                              : bound + (op == OP_GREATER || op == OP_UNEQUAL);
    const int64_t more = op == OP_EQUAL ? 0 : op == OP_UNEQUAL ? -2 : UINT16_MAX;
    return call(arena, "pl7_is_in_span", TYPE_BIT, EFFECT_NONE, comparison->left,
                constant(arena, TYPE_DWORD, first), constant(arena, TYPE_DWORD, more), NULL);
}

/* Makes numbers of a condition's NOTs and of its comparisons' signs, so that more are alike. */
static Expr *in_general_form(Arena *arena, Expr *test) {
    if (test->kind == EXPR_BINARY && !is_comparison(test->op)) {
        test->left = in_general_form(arena, test->left);
        test->right = in_general_form(arena, test->right);
        return test;
    }
    if (test->kind == EXPR_BINARY)
        return test->left->type == TYPE_WORD && test->right->kind == EXPR_CONSTANT
                   ? as_span(arena, test)
                   : test;
    const bool is_negated = test->kind == EXPR_UNARY && test->op == OP_NOT;
    return binary(arena, OP_XOR, TYPE_BIT, is_negated ? test->left : test,
                  constant(arena, TYPE_BIT, is_negated));
}

static Stmt *copy_statements(const Copier *copier, const Stmt *first) {
    StmtList list = {0};
    FOR_EACH (const Stmt, statement, first) {
        Stmt *copy = arena_copy(copier->arena, statement, sizeof *statement);
        copy->next = NULL;
        copy->target = statement->target ? copy_place(copier, statement->target) : NULL;
        copy->value = copy_expressions(copier, statement->value);
        if (copy->kind == STMT_IF)
            copy->value = in_general_form(copier->arena, copy->value);
        copy->body = copy_statements(copier, statement->body);
        copy->otherwise = copy_statements(copier, statement->otherwise);
        add_statements(&list, copy);
    }
    return list.first;
}

static bool is_light(const Routine *routine) {
    uint32_t weight = 0;
    FOR_EACH (Stmt, statement, routine->body)
        weight += weight_of(statement);
    return weight <= HEAVIEST_ALIKE;
}

static bool varies(const Family *family, size_t operand) {
    for (size_t rank = 1; rank < family->count; rank++)
        if (family->items[rank].operands.items[operand].value !=
            family->items[0].operands.items[operand].value)
            return true;
    return false;
}

/* Adds the operand to each step's at the same rank, which it returns. */
static size_t hand_to_steps(Arena *arena, const Family *family, size_t operand) {
    size_t position = 0;
    for (size_t rank = 0; rank < family->count; rank++)
        if (family->items[rank].step->operands.count > position)
            position = family->items[rank].step->operands.count;
    for (size_t rank = 0; rank < family->count; rank++) {
        LoweredStep *step = family->items[rank].step;
        while (step->operands.count < position)
            PUSH(arena, step->operands, 0);
        PUSH(arena, step->operands, family->items[rank].operands.items[operand].value);
    }
    return position;
}

static void take_from_step(Arena *arena, const Operand *operand, size_t position) {
    Expr *value = call(arena, "pl7_step_operand", TYPE_DWORD, EFFECT_NONE,
                       constant(arena, TYPE_DWORD, (int64_t)position), NULL);
    if (operand->constant) {
        value->type = operand->constant->type;
        value->next = operand->constant->next;
        *operand->constant = *value;
    } else {
        operand->place->first -= operand->value * index_step(operand->place);
        operand->place->symbol = NULL;
        operand->place->index = value;
    }
}

/* The members stay, to say what their task reads and writes. So what they share has no task. */
static const Routine *share(Lowered *lowered, const Family *family) {
    Arena *arena = lowered->program->arena;
    const Routine *model = family->items[0].routine;
    Routine *shared = NEW(arena, Routine, .kind = ROUTINE_GENERATED, .span = model->span,
                          .name = arena_format(arena, "%s and its like", model->name),
                          .body = family->items[0].body);
    const Operands operands = family->items[0].operands;
    for (size_t rank = 0; rank < operands.count; rank++)
        if (varies(family, rank))
            take_from_step(arena, &operands.items[rank], hand_to_steps(arena, family, rank));
    PUSH(arena, lowered->program->routines, shared);
    NOTE(arena, lowered->routines, shared)->is_hot = true;
    NOTE(arena, lowered->routines, shared)->is_stand_in = true;
    for (size_t rank = 0; rank < family->count; rank++)
        NOTE(arena, lowered->routines, family->items[rank].routine)->stand_in = shared;
    return shared;
}

/* `kind` is that of an action, or ACTION_KINDS for the tests. Gives what most of them share, or
 * null. */
static const Routine *share_among(Lowered *lowered, ActionKind kind) {
    Arena *arena = lowered->program->arena;
    NameMap by_shape = {0};
    VECTOR(Family *) families = {0};
    size_t count = 0;
    for (int32_t slot = 0; slot < lowered->slot_count; slot++) {
        const Step *step = lowered->slots[slot];
        if (!step)
            continue;
        Member member = {.step = NOTE(arena, lowered->steps, step)};
        member.routine = kind == ACTION_KINDS ? member.step->test : step->actions[kind];
        if (!member.routine || !member.routine->body)
            continue;
        count++;
        if (!is_light(member.routine))
            continue;
        member.body =
            copy_statements(&(Copier){.arena = arena, .place = copy_place}, member.routine->body);
        const char *shape = shape_of(arena, member.body, &member.operands);
        if (!shape)
            continue;
        Family *family = map_find(&by_shape, shape);
        if (!family) {
            family = NEW(arena, Family, 0);
            map_put(arena, &by_shape, shape, family);
            PUSH(arena, families, family);
        }
        PUSH(arena, *family, member);
    }
    const Routine *usual = NULL;
    for (size_t rank = 0; rank < families.count; rank++) {
        const Family *family = families.items[rank];
        const Routine *shared = family->count >= FEWEST_ALIKE ? share(lowered, family) : NULL;
        usual = 2 * family->count > count ? shared : usual;
    }
    return usual;
}

void share_alike_code(Lowered *lowered) {
    lowered->usual_test = share_among(lowered, ACTION_KINDS);
    share_among(lowered, ACTION_P0);
    lowered->usual_action = share_among(lowered, ACTION_N1);
    share_among(lowered, ACTION_P1);
}
