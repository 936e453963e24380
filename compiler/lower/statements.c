/* Lowers statements: assignments, choices, loops, jumps and calls. */
#include "lower/lowerer.h"

#include <string.h>

enum { MOST_LATCHES = 4, LONGEST_CHAIN = 12 };

void emit_statement(Lowerer *lowerer, Stmt *statement) {
    statement->next = NULL;
    if (lowerer->unshown.start) {
        statement->shown = lowerer->unshown;
        if (lowerer->span.end > statement->shown.end)
            statement->shown.end = lowerer->span.end;
    }
    lowerer->unshown = (Span){0};
    add_statements(&lowerer->out, statement);
}

Stmt *emit(Lowerer *lowerer, StmtKind kind) {
    emit_statement(lowerer, NEW(lowerer->arena, Stmt, .kind = kind, .span = lowerer->span));
    return lowerer->out.last;
}

Label *new_label(Arena *arena) {
    return NEW(arena, Label, .is_defined = true);
}

static void lower_statements(Lowerer *lowerer, Stmt *first) {
    for (Stmt *statement = first, *next; statement; statement = next) {
        next = statement->next;
        lower_statement(lowerer, statement);
    }
}

static StmtList begin_block(Lowerer *lowerer) {
    const StmtList outer = lowerer->out;
    lowerer->out = (StmtList){0};
    return outer;
}

static Stmt *end_block(Lowerer *lowerer, StmtList outer) {
    Stmt *first = lowerer->out.first;
    lowerer->out = outer;
    return first;
}

Stmt *lower_block(Lowerer *lowerer, Stmt *first) {
    const StmtList outer = begin_block(lowerer);
    if (is_listing(first))
        lower_listing(lowerer, first, false);
    else
        lower_statements(lowerer, first);
    return end_block(lowerer, outer);
}

static void begin_operands(Lowerer *lowerer, Expr *value, Place *target) {
    const char *site_function = lowerer->program->dialect->runtime.site_function;
    plan_order(lowerer, value, target);
    if (site_function && !is_plain(lowerer, value))
        emit(lowerer, STMT_EVALUATE)->value =
            call(lowerer->arena, site_function, TYPE_NONE, EFFECT_FLAGS,
                 NEW(lowerer->arena, Expr, .kind = EXPR_SITE, .span = lowerer->span), NULL);
}

static Expr *lower_value(Lowerer *lowerer, Expr *value, Place *target) {
    begin_operands(lowerer, value, target);
    return lower_expression(lowerer, value);
}

static void lower_assignment(Lowerer *lowerer, Stmt *statement) {
    Place *target = statement->target;
    if (target->length) {
        plan_order(lowerer, statement->value, target);
        lower_table_assignment(lowerer, target, statement->value);
        return;
    }
    Expr *value = lower_value(lowerer, statement->value, target);
    if (statement->takes_history && target->area->has_history) {
        Expr *history = load(lowerer->arena, history_of(lowerer, statement->value->place));
        emit_statement(lowerer, assignment(lowerer->arena, lowerer->span,
                                           history_of(lowerer, target), history));
        emit_statement(lowerer, assignment(lowerer->arena, lowerer->span, target, value));
    } else {
        store(lowerer, target, value);
    }
}

static bool is_only_latches(const Stmt *choice) {
    int count = 0;
    FOR_EACH (const Stmt, statement, choice->body) {
        const Place *bit = statement->target;
        if (++count > MOST_LATCHES || statement->kind != STMT_ASSIGN ||
            statement->value->kind != EXPR_CONSTANT || bit->type != TYPE_BIT || bit->length ||
            bit->index)
            return false;
        const AreaKind kind = bit->area->kind;
        if (kind != AREA_BITS && kind != AREA_OUTPUT && kind != AREA_VARIABLE &&
            kind != AREA_MEMBER)
            return false;
    }
    return count && !choice->otherwise;
}

/* SET and RESET under a condition, without a branch. */
static void lower_latches(Lowerer *lowerer, const Stmt *choice, Expr *condition) {
    Arena *arena = lowerer->arena;
    const Expr *taken = choice->body->next || keeps_history(choice->body->target)
                            ? hold(lowerer, condition)
                            : condition;
    FOR_EACH (const Stmt, latch, choice->body) {
        Place *bit = latch->target;
        if (keeps_history(bit)) {
            Place *history = history_of(lowerer, bit);
            Expr *moved = binary(arena, OP_AND, TYPE_BIT, again(lowerer, taken), load(arena, bit));
            Expr *kept =
                binary(arena, OP_AND, TYPE_BIT,
                       unary(arena, OP_NOT, TYPE_BIT, again(lowerer, taken)), load(arena, history));
            emit_statement(lowerer, assignment(arena, latch->span, history,
                                               binary(arena, OP_OR, TYPE_BIT, moved, kept)));
        }
        Expr *value = latch->value->integer
                          ? binary(arena, OP_OR, TYPE_BIT, load(arena, bit), again(lowerer, taken))
                          : binary(arena, OP_AND, TYPE_BIT, load(arena, bit),
                                   unary(arena, OP_NOT, TYPE_BIT, again(lowerer, taken)));
        emit_statement(lowerer, assignment(arena, latch->span, bit, value));
    }
}

static const Area *timer_given(const Stmt *statement, const char *function) {
    const bool is_it = statement && !statement->next && statement->kind == STMT_EVALUATE &&
                       strcmp(statement->value->function, function) == 0;
    return is_it ? statement->value->arguments->place->area : NULL;
}

/* IF x THEN START t; ELSE DOWN t; END_IF is how ST wires a timer's input. */
static bool lower_timer_input(Lowerer *lowerer, const Stmt *choice, Expr *condition) {
    const Area *timer = timer_given(choice->body, "pl7_timer_start");
    if (!timer || timer != timer_given(choice->otherwise, "pl7_timer_down"))
        return false;
    emit(lowerer, STMT_EVALUATE)->value =
        call(lowerer->arena, "pl7_timer_input", TYPE_NONE, EFFECT_FLAGS,
             choice->body->value->arguments, condition, NULL);
    return true;
}

static bool continues_chain(const Stmt *choice) {
    return choice->otherwise && choice->otherwise->is_elsif;
}

/* ELSIF has no limit, so a long chain must not become as deep a tree. */
static void lower_long_chain(Lowerer *lowerer, Stmt *choice) {
    Label *end = new_label(lowerer->arena);
    for (;; choice = choice->otherwise) {
        lowerer->span = choice->span;
        Expr *condition = lower_value(lowerer, choice->value, NULL);
        const StmtList outer = begin_block(lowerer);
        lower_statements(lowerer, choice->body);
        emit(lowerer, STMT_GOTO)->label = end;
        emit_statement(lowerer, conditional(lowerer->arena, choice->span, condition,
                                            end_block(lowerer, outer)));
        if (!continues_chain(choice))
            break;
    }
    lower_statements(lowerer, choice->otherwise);
    emit(lowerer, STMT_LABEL)->label = end;
}

static void lower_choice(Lowerer *lowerer, Stmt *choice) {
    int arms = 1;
    for (const Stmt *arm = choice; continues_chain(arm) && arms <= LONGEST_CHAIN;
         arm = arm->otherwise)
        arms++;
    if (arms > LONGEST_CHAIN) {
        lower_long_chain(lowerer, choice);
        return;
    }
    Expr *condition = lower_value(lowerer, choice->value, NULL);
    if (condition->kind == EXPR_CONSTANT && condition->integer && !choice->otherwise) {
        lower_statements(lowerer, choice->body);
    } else if (!lowerer->options.holds_forces && is_only_latches(choice)) {
        lower_latches(lowerer, choice, condition);
    } else if (lowerer->options.holds_forces || !lower_timer_input(lowerer, choice, condition)) {
        choice->value = condition;
        emit_statement(lowerer, choice);
        choice->body = lower_block(lowerer, choice->body);
        choice->otherwise = lower_block(lowerer, choice->otherwise);
    }
}

static void break_if(Lowerer *lowerer, Expr *condition) {
    Stmt *leave = NEW(lowerer->arena, Stmt, .kind = STMT_BREAK, .span = lowerer->span);
    emit_statement(lowerer, conditional(lowerer->arena, lowerer->span, condition, leave));
}

/* `type` is that of the bound, which may be wider than the counter. */
static Expr *counter_value(Lowerer *lowerer, const Stmt *loop, Type type) {
    Expr *value = lower_load(lowerer, loop->target, loop->target->type);
    if (value->type == type)
        return value;
    return unary(lowerer->arena, loop->is_unsigned ? OP_ZERO_EXTEND : OP_CAST, type, value);
}

static int64_t highest_count(const Stmt *loop) {
    if (loop->target->type == TYPE_WORD)
        return loop->is_unsigned ? UINT16_MAX : INT16_MAX;
    return loop->target->type == TYPE_UDINT ? UINT32_MAX : INT32_MAX;
}

/* The count stops short of wrapping, so that a loop up to 32767 ends. */
static void step_counter(Lowerer *lowerer, const Stmt *loop, Type type) {
    Arena *arena = lowerer->arena;
    break_if(lowerer, binary(arena, OP_EQUAL, TYPE_BIT, counter_value(lowerer, loop, type),
                             constant(arena, type, highest_count(loop))));
    Expr *next =
        binary(arena, OP_ADD, type, counter_value(lowerer, loop, type), constant(arena, type, 1));
    next->is_unchecked = true;
    store(lowerer, loop->target,
          type == loop->target->type ? next : unary(arena, OP_CAST, loop->target->type, next));
}

static int64_t lowest_start(const Stmt *loop, const Expr *first) {
    const bool is_known = first->kind == EXPR_CONSTANT && !loop->is_unsigned;
    return is_known ? first->integer : -highest_count(loop) - 1;
}

static int64_t most_passes(const Stmt *loop, int64_t from, const Expr *last) {
    const int64_t to = last->kind == EXPR_CONSTANT ? last->integer : highest_count(loop);
    return to > from ? to - from + 1 : 1;
}

static void lower_loop(Lowerer *lowerer, Stmt *loop) {
    Arena *arena = lowerer->arena;
    Expr *last = NULL;
    int64_t first_count = 0, passes = 0;
    if (loop->kind == STMT_FOR) {
        last = loop->value->next;
        loop->value->next = NULL;
        Expr *first = hold(lowerer, lower_value(lowerer, loop->value, NULL));
        last = hold(lowerer, lower_value(lowerer, last, NULL));
        first_count = lowest_start(loop, first);
        passes = most_passes(loop, first_count, last);
        store(lowerer, loop->target, first);
    }
    const StmtList outer = begin_block(lowerer);
    if (last)
        break_if(lowerer, binary(arena, OP_GREATER, TYPE_BIT,
                                 counter_value(lowerer, loop, last->type), last));
    else if (loop->kind == STMT_WHILE)
        break_if(lowerer, unary(arena, OP_NOT, TYPE_BIT, lower_value(lowerer, loop->value, NULL)));
    lower_statements(lowerer, loop->body);
    lowerer->span = loop->kind == STMT_REPEAT ? loop->value->span : loop->span;
    if (last)
        step_counter(lowerer, loop, last->type);
    else if (loop->kind == STMT_REPEAT)
        break_if(lowerer, lower_value(lowerer, loop->value, NULL));
    lowerer->span = loop->span;
    emit(lowerer, STMT_POLL);
    Stmt *body = end_block(lowerer, outer);
    Stmt *lowered = emit(lowerer, STMT_LOOP);
    lowered->body = body;
    lowered->target = loop->target;
    lowered->passes = passes;
    lowered->first_count = first_count;
}

void lower_statement(Lowerer *lowerer, Stmt *statement) {
    lowerer->span = statement->span;
    switch (statement->kind) {
    case STMT_ASSIGN: lower_assignment(lowerer, statement); break;
    case STMT_IF: lower_choice(lowerer, statement); break;
    case STMT_WHILE:
    case STMT_REPEAT:
    case STMT_FOR: lower_loop(lowerer, statement); break;
    case STMT_EVALUATE:
        begin_operands(lowerer, statement->value, NULL);
        emit_with_arguments(lowerer, statement, &statement->value->arguments);
        break;
    case STMT_INVOKE:
        plan_order(lowerer, statement->value, NULL);
        emit_with_arguments(lowerer, statement, &statement->value);
        break;
    case STMT_HALT:
        emit(lowerer, STMT_EVALUATE)->value =
            call(lowerer->arena, "pl7_halt", TYPE_NONE, EFFECT_FLAGS,
                 NEW(lowerer->arena, Expr, .kind = EXPR_SITE, .span = lowerer->span), NULL);
        emit(lowerer, STMT_RETURN)->code = RETURN_ENDING_CYCLE;
        break;
    default:
        if (statement->kind == STMT_GOTO &&
            *NOTE(lowerer->arena, lowerer->labels_passed, statement->label))
            emit(lowerer, STMT_POLL);
        if (statement->kind == STMT_LABEL)
            *NOTE(lowerer->arena, lowerer->labels_passed, statement->label) = true;
        emit_statement(lowerer, statement);
    }
}
