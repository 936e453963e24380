/* Finds the loops that are made of a label and a jump back to it, as all of IL's are, and wraps
 * each in a STMT_LOOP that runs once, so that later passes treat it as a loop. */
#include "lower/lowerer.h"

typedef struct Finder {
    Visitor visitor;
    int64_t position;
    Label *from, *to;
} Finder;

static void note_last_jump(Visitor *visitor, Stmt *statement) {
    if (statement->kind == STMT_GOTO)
        statement->label->position = ((Finder *)visitor)->position;
}

static void retarget(Visitor *visitor, Stmt *statement) {
    const Finder *finder = (Finder *)visitor;
    if (statement->kind == STMT_GOTO && statement->label == finder->from)
        statement->label = finder->to;
}

static void find_side_entry(Visitor *visitor, Stmt *statement) {
    Finder *finder = (Finder *)visitor;
    const Label *label = statement->label;
    if (statement->kind == STMT_LABEL && label->jumps_in_range != label->jumps)
        finder->to = statement->label;
}

static void wrap(Program *program, Stmt *head, Stmt *last) {
    Arena *arena = program->arena;
    Stmt *after = last->next;
    Finder finder = {.visitor.statement = find_side_entry, .from = head->label};
    count_uses_in_range(program, head->next, after);
    for (Stmt *statement = head->next; statement != after; statement = statement->next)
        visit_statement(&finder.visitor, statement);
    if (finder.to)
        return;
    finder.to = new_label(arena);
    finder.visitor.statement = retarget;
    last->next = NEW(arena, Stmt, .kind = STMT_BREAK, .span = last->span);
    visit_statements(&finder.visitor, head->next);
    Stmt *inner = NEW(arena, Stmt, .kind = STMT_LABEL, .span = head->span, .label = finder.to,
                      .next = head->next);
    head->next =
        NEW(arena, Stmt, .kind = STMT_LOOP, .span = head->span, .body = inner, .next = after);
}

void find_jump_loops(Program *program, Routine *routine) {
    Finder finder = {.visitor.statement = note_last_jump};
    count_uses(program, routine->body);
    FOR_EACH (Stmt, statement, routine->body) {
        finder.position++;
        visit_statement(&finder.visitor, statement);
    }
    int64_t position = 1;
    for (Stmt *statement = routine->body, *next; statement; statement = next, position++) {
        Stmt *last = statement;
        for (int64_t end = position;; last = last->next, position++) {
            if (last->kind == STMT_LABEL && last->label->position > end)
                end = last->label->position;
            if (position == end || !last->next)
                break;
        }
        next = last->next;
        if (last != statement)
            wrap(program, statement, last);
    }
}
