/* The statements that all dialects share: choices, loops, jumps and the labels of a body. */
#include "check/statements.h"
#include "check/calls.h"
#include "check/checker.h"
#include "check/expressions.h"
#include "check/il.h"
#include "check/objects.h"
#include "check/warnings/constants.h"
#include "check/warnings/sharing.h"

static Stmt *check_statements(Checker *checker, const Node *first);

static Stmt *simple(Checker *checker, StmtKind kind, Span span) {
    return NEW(checker->code, Stmt, .kind = kind, .span = span);
}

Stmt *check_latch(Checker *checker, const Node *object, Place *place, bool value) {
    if (value_type(place) != TYPE_BIT || place->length) {
        error_at(checker, object->span, "only a bit can be set and reset, and %s is %s",
                 shown(checker, object), type_phrase(value_type(place), place->length));
        return NULL;
    }
    if (!require_store(checker, place, object->span, ACCESS_LATCH,
                       value ? STORES_ONE : STORES_ZERO))
        return NULL;
    if (place->area->graph && value)
        step_at(place->area->graph, place->first)->is_set_by_program = true;
    return assignment(checker->code, object->span, place, constant(checker->code, TYPE_BIT, value));
}

static Label *label_named(Checker *checker, const Node *node) {
    const char *name =
        arena_format(checker->arena, "%%L%d", (int)number_after(text_of(checker, node), "%L"));
    Label *label = map_find(&checker->labels, name);
    if (!label) {
        label = NEW(checker->arena, Label, .name = name);
        map_put(checker->arena, &checker->labels, name, label);
    }
    return label;
}

Stmt *check_jump(Checker *checker, const Node *label) {
    Stmt *jump = simple(checker, STMT_GOTO, label->span);
    jump->label = label_named(checker, label);
    PUSH(checker->arena, checker->jumps, ((Jump){jump->label, checker->loop, label->span}));
    return jump;
}

static Stmt *check_label(Checker *checker, const Node *node) {
    Stmt *statement = simple(checker, STMT_LABEL, node->span);
    Label *label = statement->label = label_named(checker, node);
    if (label->is_defined)
        error_at(checker, node->span, "the label %s is already on %s", label->name,
                 line_phrase(checker->diagnostics, label->span, node->span));
    label->is_defined = true;
    label->span = node->span;
    label->loop = checker->loop ? checker->loop->node : NULL;
    return statement;
}

static bool is_inside(const Loop *loop, const Node *wanted) {
    while (loop && loop->node != wanted)
        loop = loop->outer;
    return loop;
}

static void check_jumps(Checker *checker) {
    for (size_t rank = 0; rank < checker->jumps.count && !too_many_errors(checker->diagnostics);
         rank++) {
        const Jump *jump = &checker->jumps.items[rank];
        const Node *loop = jump->label->loop;
        if (!jump->label->is_defined && !checker->unit->is_damaged) {
            error_at(checker, jump->span, "there is no label %s in %s, and a jump cannot leave it",
                     jump->label->name, checker->routine->name);
            jump->label->is_defined = true;
        } else if (loop && !is_inside(jump->loop, loop)) {
            error_at(checker, jump->span,
                     "the label %s is inside a loop, which a jump cannot enter", jump->label->name);
        }
    }
}

Stmt *check_subroutine_call(Checker *checker, const Node *name) {
    const Task *task = checker->routine->task;
    const char *key =
        arena_format(checker->code, "SR%d", (int)number_after(text_of(checker, name), "SR"));
    Routine *callee = task ? map_find(&task->subroutines, key) : NULL;
    if (task && !callee && checker->dialect->units.shares_subroutines)
        callee = map_find(&checker->program->tasks.items[PL7_MAST]->subroutines, key);
    if (callee) {
        note_call(checker, callee, name->span);
        return NEW(checker->code, Stmt, .kind = STMT_INVOKE, .span = name->span, .routine = callee);
    }
    if (task && !is_first_miss(checker, task->name, number_after(key, "SR")))
        return NULL;
    for (size_t rank = 0; task && rank < checker->program->tasks.count; rank++) {
        const Task *other = checker->program->tasks.items[rank];
        if (map_find(&other->subroutines, key)) {
            error_at(checker, name->span,
                     "%s belongs to the task %s, and cannot be called from the task %s", key,
                     other->name, task->name);
            return NULL;
        }
    }
    error_at(checker, name->span,
             task ? "there is no subroutine %s" : "a DFB belongs to no task, so it cannot call %s",
             key);
    return NULL;
}

Stmt *check_return(Checker *checker, Span span) {
    if (checker->routine->kind != ROUTINE_SUBROUTINE && checker->routine->kind != ROUTINE_DFB)
        error_at(checker, span,
                 "%s leaves a subroutine or a DFB, and %s is neither: jump to a label at its end",
                 quote(checker->diagnostics, span), checker->routine->name);
    return simple(checker, STMT_RETURN, span);
}

Stmt *check_end(Checker *checker, Span span) {
    if (checker->dialect->units.shares_subroutines && checker->routine->kind == ROUTINE_SUBROUTINE)
        return simple(checker, STMT_RETURN, span);
    if (checker->routine->task != checker->program->tasks.items[PL7_MAST])
        error_at(checker, span, "%s ends the cycle of the MAST task, and can be used only there",
                 quote(checker->diagnostics, span));
    return NEW(checker->code, Stmt, .kind = STMT_RETURN, .span = span, .code = RETURN_ENDING_CYCLE);
}

Stmt *check_evaluation(Checker *checker, const Node *node) {
    Expr *made = checker->dialect->arithmetic.check(checker, node);
    if (made->type == TYPE_ERROR)
        return NULL;
    if (made->is_table || made->type == TYPE_TEXT || made->kind != EXPR_CALL) {
        error_at(checker, node->span, "the result of %s must be assigned to something",
                 text_of(checker, node->left));
        return NULL;
    }
    note_timing_state(checker, made, node->left->span);
    return evaluation(checker->code, node->span, made);
}

static Stmt *check_exit(Checker *checker, Span span) {
    if (!checker->loop)
        error_at(checker, span, "EXIT leaves a WHILE, REPEAT or FOR loop, and there is none here");
    return simple(checker, STMT_BREAK, span);
}

static Stmt *check_if(Checker *checker, const Node *node) {
    const Node *outer_choice = checker->choice, *outer_arm = checker->arm;
    Stmt *first = NULL, **tail = &first;
    checker->choice = outer_choice ? outer_choice : node;
    FOR_EACH (const Node, arm, node->left) {
        checker->arm = outer_arm;
        Expr *condition = arm->left ? check_condition(checker, arm->left) : NULL;
        checker->arm = arm;
        Stmt *body = check_statements(checker, arm->right);
        *tail = condition ? conditional(checker->code, arm->span, condition, body) : body;
        if (condition) {
            (*tail)->is_arm = true;
            (*tail)->is_elsif = arm != node->left;
            tail = &(*tail)->otherwise;
        }
    }
    checker->choice = outer_choice;
    checker->arm = outer_arm;
    return first;
}

static void check_range(Checker *checker, const Node *variable, Stmt *loop) {
    Place *place =
        variable->kind == NODE_ERROR ? NULL : check_target(checker, variable, ACCESS_UPDATE);
    if (place && (place->length || place->index || place->member || place->is_packed ||
                  !type_is_integer(value_type(place)) || place->type == TYPE_BYTE)) {
        error_at(checker, variable->span,
                 "FOR counts in a word or a double word without an index, and %s is not one",
                 shown(checker, variable));
        place = NULL;
    }
    if (!place)
        return;
    loop->target = place;
    loop->value = convert(checker, check_expression(checker, variable->next), place->type,
                          text_of(checker, variable));
    /* An integer that is declared wider than the word it lies in is compared as a double word. */
    const Type declared = place->symbol ? place->symbol->declared_type : TYPE_NONE;
    const bool is_narrowed = place->type == TYPE_WORD && type_size(declared) > type_size(TYPE_WORD);
    loop->is_unsigned = is_narrowed && declared == TYPE_UDINT;
    loop->value->next = convert(checker, check_expression(checker, variable->next->next),
                                is_narrowed ? TYPE_DWORD : place->type, text_of(checker, variable));
}

static Stmt *check_loop(Checker *checker, const Node *node, StmtKind kind) {
    Stmt *loop = simple(checker, kind, node->span);
    const Loop *outer = checker->loop;
    const size_t errors = checker->diagnostics->error_count;
    if (kind == STMT_FOR)
        check_range(checker, node->left, loop);
    else if (kind == STMT_WHILE)
        loop->value = check_condition(checker, node->left);
    if (loop->target && errors == checker->diagnostics->error_count)
        warn_of_empty_range(checker, node->left, loop->target->type);
    checker->loop = NEW(checker->arena, Loop, .node = node, .outer = outer);
    loop->body = check_statements(checker, node->right);
    checker->loop = outer;
    if (kind == STMT_REPEAT && node->left)
        loop->value = check_condition(checker, node->left);
    return loop;
}

Stmt *check_statement(Checker *checker, const Node *node) {
    const StatementRules *rules = &checker->dialect->statements;
    switch (node->kind) {
    case NODE_ASSIGN: return rules->check_assignment(checker, node);
    case NODE_VERB:
        if (!node->right && is_named(checker, node->left, "EXIT"))
            return check_exit(checker, node->left->span);
        return rules->check_verb(checker, node);
    case NODE_CALL: return rules->check_call(checker, node);
    case NODE_LABEL: return check_label(checker, node);
    case NODE_IF: return check_if(checker, node);
    case NODE_WHILE: return check_loop(checker, node, STMT_WHILE);
    case NODE_REPEAT: return check_loop(checker, node, STMT_REPEAT);
    case NODE_FOR: return check_loop(checker, node, STMT_FOR);
    default: return NULL;
    }
}

void keep_or_drop(Checker *checker, StmtList *list, Stmt *statements, Arena mark) {
    if (checker->options.keeps_code)
        add_statements(list, statements);
    else
        arena_rewind(checker->code, mark);
}

static Stmt *check_statements(Checker *checker, const Node *first) {
    StmtList list = {0};
    for (const Node *node = first; node && !too_many_errors(checker->diagnostics);
         node = node->next) {
        const Arena mark = *checker->code;
        keep_or_drop(checker, &list, check_statement(checker, node), mark);
    }
    return list.first;
}

Stmt *check_body(Checker *checker, Routine *routine, const Unit *unit) {
    routine->end = unit->end;
    checker->routine = routine;
    checker->unit = unit;
    checker->labels = (NameMap){0};
    checker->jumps.count = 0;
    Stmt *body = unit->is_il
                     ? check_instructions(checker, unit->body, unit->kind == UNIT_TRANSITION)
                     : check_statements(checker, unit->body);
    check_jumps(checker);
    checker->routine = NULL;
    checker->unit = NULL;
    return body;
}
