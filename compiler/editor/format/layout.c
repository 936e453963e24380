/* Breaks lines, indents them, and lines up declarations and IL's operands. */
#include "editor/format/layout.h"
#include "editor/format/page.h"
#include "editor/format/wording.h"

#include <string.h>

enum { INDENT = 2, CONTINUATION = 4, OPERAND_COLUMN = 5 };

typedef struct Level {
    int32_t outer, inner; /* the indentation of its keywords, and of its body */
    bool hangs;           /* the code of its latest sentence started on the line of the ! */
} Level;

typedef struct Bracket {
    int32_t inner, outer; /* the indentation of lines inside it, and of its closer */
} Bracket;

typedef struct Layout {
    Page page;
    VECTOR(Level) levels;
    VECTOR(Bracket) brackets;
} Layout;

static bool is_in_spread_block(const Item *item) {
    return !item->block || item->block->is_spread;
}

/* A block is either all on one line, or has its keywords on lines of their own. */
static bool needs_line(const Item *item, const Item *before) {
    if (!is_in_spread_block(item))
        return false;
    if (before->first->kind == UNTIL && item->role == ROLE_CLOSER)
        return false;
    if (item->role == ROLE_LINE || item->role == ROLE_SENTENCE || item->role == ROLE_ARM ||
        item->role == ROLE_CLOSER)
        return true;
    if (before->role == ROLE_SENTENCE)
        return item->role == ROLE_HEADER;
    return item->is_spread || before->is_spread || before->role == ROLE_ARM ||
           before->role == ROLE_LINE || before->role == ROLE_INSTRUCTION ||
           (before->role == ROLE_CLOSER && is_in_spread_block(before));
}

static void break_lines(Item *items) {
    Lexeme *start = items->first;
    int32_t *first_breaks =
        start->comments.count ? &start->comments.items[0].breaks : &start->breaks;
    *first_breaks = 1;
    for (Item *item = items; item->role != ROLE_END; item++) {
        Lexeme *first = item->first;
        const bool lacks_line = item > items && needs_line(item, item - 1) && !starts_line(first);
        if (lacks_line || (item->role == ROLE_LINE && !first->breaks))
            first->breaks = 1;
    }
}

/* The AT of a declaration that has its line to itself, or null. */
static Lexeme *at_of(const Item *item) {
    Lexeme *at = item->first + 1;
    return item->first->breaks && at < item->end && at->kind == AT && !at->comments.count &&
                   starts_line(item[1].first)
               ? at
               : NULL;
}

static void line_up_addresses(const Item *header) {
    int32_t widest = 0;
    const Item *end = header + 1;
    for (; end->role != ROLE_CLOSER && end->role != ROLE_END; end++)
        if (at_of(end) && columns_of(end->first->text) > widest)
            widest = columns_of(end->first->text);
    for (const Item *item = header + 1; item < end; item++)
        if (at_of(item))
            at_of(item)->blanks += widest - columns_of(item->first->text);
}

/* =*= 1 and -*- 2, which head the steps of an M221's list Grafcet. */
static bool is_step_sign(const Item *item) {
    return item->first->kind == MNEMONIC && strchr(item->first->text, '*');
}

static void line_up_operand(const Item *item) {
    if (item->first->kind != MNEMONIC || is_step_sign(item) || !is_in_spread_block(item))
        return;
    int32_t width = columns_of(item->first->text);
    Lexeme *operand = item->first + 1;
    for (; operand < item->end && (operand->kind == '(' || operand->kind == MODIFIER); operand++)
        width++;
    if (operand < item->end && operand->blanks && width < OPERAND_COLUMN)
        operand->blanks = OPERAND_COLUMN - width;
}

/* Comments on lines of their own go at `comment_indent`. */
static void write_lexeme(Page *page, const Lexeme *lexeme, int32_t indent, int32_t comment_indent) {
    const Remarks comments = lexeme->comments;
    size_t last_break = comments.count;
    for (size_t rank = 0; rank < comments.count && !lexeme->breaks; rank++)
        last_break = comments.items[rank].breaks ? rank : last_break;
    for (size_t rank = 0; rank < comments.count; rank++) {
        if (comments.items[rank].breaks)
            open_line(page, rank == last_break ? indent : comment_indent,
                      comments.items[rank].breaks);
        write_comment(page, comments.items[rank]);
    }
    if (lexeme->kind == YYEOF)
        return;
    if (lexeme->breaks)
        open_line(page, indent, lexeme->breaks);
    write_code(page, lexeme->blanks, lexeme->text);
}

/* What goes on inside brackets lines up with their first word, unless that starts a line too. */
static Bracket bracket_at(const PageLine *line, const Lexeme *opener) {
    return (Bracket){starts_line(opener + 1) ? line->indent + CONTINUATION : line->width,
                     line->indent};
}

static void write_item(Layout *layout, const Item *item, int32_t indent, int32_t comment_indent) {
    Page *page = &layout->page;
    layout->brackets.count = 0;
    PUSH(page->arena, layout->brackets, ((Bracket){indent + CONTINUATION, indent}));
    for (const Lexeme *lexeme = item->first; lexeme < item->end; lexeme++) {
        const Bracket bracket = layout->brackets.items[layout->brackets.count - 1];
        const bool is_outer = closes_bracket(lexeme) || lexeme->kind == THEN || lexeme->kind == DO;
        if (lexeme == item->first)
            write_lexeme(page, lexeme, indent, comment_indent);
        else
            write_lexeme(page, lexeme, is_outer ? bracket.outer : bracket.inner, bracket.inner);
        if (opens_bracket(lexeme))
            PUSH(page->arena, layout->brackets, bracket_at(last_line(page), lexeme));
        else if (closes_bracket(lexeme) && layout->brackets.count > 1)
            layout->brackets.count--;
    }
}

/* Whether more than a label follows a ! on its line. */
static bool has_code_beside(const Item *sentence) {
    const Item *next = sentence + 1;
    next += next->role == ROLE_LABEL && !starts_line(next->first);
    return !starts_line(next->first);
}

static void place_item(Layout *layout, const Item *item) {
    Level *level = &layout->levels.items[layout->levels.count - 1];
    if (item->role == ROLE_SENTENCE || item->role == ROLE_HEADER || item->role == ROLE_END ||
        is_step_sign(item))
        level->hangs = false;
    const int32_t body = level->inner + (level->hangs ? INDENT : 0);
    if (item->role == ROLE_ARM || item->role == ROLE_CLOSER) {
        write_item(layout, item, level->outer, body);
        level->hangs = false;
    } else {
        const int32_t indent = is_step_sign(item) ? level->outer : body;
        write_item(layout, item, indent, indent);
    }
    if (item->role == ROLE_SENTENCE)
        level->hangs = has_code_beside(item);
    /* A comment there is a title. */
    if ((item->role == ROLE_SENTENCE && !level->hangs) ||
        (item->role == ROLE_LINE && !strcmp(item->first->text, "RUNG")))
        last_line(&layout->page)->stands_apart = true;
    if (opens_block(item))
        PUSH(layout->page.arena, layout->levels, ((Level){body, body + INDENT, false}));
    else if (item->role == ROLE_CLOSER && layout->levels.count > 1)
        layout->levels.count--;
}

char *lay_out(Arena *arena, Lexemes lexemes, int32_t margin) {
    Item *const items = cut_items(arena, lexemes);
    break_lines(items);
    for (const Item *item = items; item->role != ROLE_END; item++)
        reword(arena, item);
    Layout layout = {.page = {.arena = arena}};
    PUSH(arena, layout.levels, ((Level){margin, margin, false}));
    for (const Item *item = items;; item++) {
        if (item->role == ROLE_HEADER && item->first->detail >= UNIT_VAR)
            line_up_addresses(item);
        line_up_operand(item);
        place_item(&layout, item);
        if (item->role == ROLE_END)
            return finish_page(&layout.page);
    }
}
