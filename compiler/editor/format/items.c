/* Cuts lexemes into items, and pairs those that open and close blocks. */
#include "editor/format/items.h"

static Role role_of(const Lexeme *first) {
    switch (first->kind) {
    case MNEMONIC:
    case OPERATION:
    case IL_CLOSE: return ROLE_INSTRUCTION;
    case DECLARATION: return ROLE_DECLARATION;
    case '!': return ROLE_SENTENCE;
    case LABEL: return ROLE_LABEL;
    case WHOLE_LINE: return ROLE_LINE;
    case IF:
    case WHILE:
    case REPEAT:
    case FOR: return ROLE_OPENER;
    case ELSIF:
    case ELSE:
    case UNTIL: return ROLE_ARM;
    case CLOSER: return ROLE_CLOSER;
    case YYEOF: return ROLE_END;
    default: return opens_a_unit(first->kind) ? ROLE_HEADER : ROLE_STATEMENT;
    }
}

/* Just after the first lexeme of either kind. */
static Lexeme *after(Lexeme *lexeme, int kind, int other_kind) {
    for (; lexeme->kind != YYEOF; lexeme++)
        if (lexeme->kind == kind || lexeme->kind == other_kind)
            return lexeme + 1;
    return lexeme;
}

static Lexeme *after_brackets(Lexeme *lexeme) {
    int depth = 0;
    do {
        depth += opens_bracket(lexeme) - closes_bracket(lexeme);
        lexeme++;
    } while (depth && lexeme->kind != YYEOF);
    return lexeme;
}

static Lexeme *end_of_named_header(Lexeme *name) {
    if (name[1].kind == ':')
        return name[3].kind == '[' ? after_brackets(name + 3) : name + 3;
    return name[1].kind == '(' ? after_brackets(name + 1) : name + 1;
}

static Lexeme *end_of_until(Lexeme *lexeme) {
    while (lexeme->kind != CLOSER && lexeme->kind != ';' && lexeme->kind != '!' &&
           lexeme->kind != YYEOF)
        lexeme++;
    return lexeme + (lexeme->kind == ';');
}

static Lexeme *end_of_item(Lexeme *first) {
    switch (first->kind) {
    case '!':
    case WHOLE_LINE:
    case ELSE:
    case REPEAT:
    case PLAIN_UNIT:
    case YYEOF: return first + 1;
    case CLOSER: return first + 1 + (first[1].kind == ';');
    case MNEMONIC:
    case OPERATION:
    case IL_CLOSE: return after(first, LINE_END, LINE_END);
    case IF:
    case ELSIF:
    case WHILE:
    case FOR: return after(first, THEN, DO);
    case UNTIL: return end_of_until(first);
    case NAMED_UNIT: return end_of_named_header(first + 1);
    case LABEL:
    case NUMBERED_UNIT:
    case TRANSITION: return after(first, ':', ASSIGN);
    default: return after(first, ';', ';');
    }
}

static size_t count_items(Lexemes lexemes) {
    size_t count = 0;
    for (Lexeme *first = lexemes.items; first < lexemes.items + lexemes.count; count++)
        first = first->kind == LINE_END ? first + 1 : end_of_item(first);
    return count;
}

Item *cut_items(Arena *arena, Lexemes lexemes) {
    Item *const items = NEW_ARRAY(arena, Item, count_items(lexemes));
    Item *item = items, *block = NULL;
    for (Lexeme *first = lexemes.items, *end; first < lexemes.items + lexemes.count; first = end) {
        if (first->kind == LINE_END) { /* of a rung */
            end = first + 1;
            continue;
        }
        end = end_of_item(first);
        *item = (Item){role_of(first), first + (first->kind == DECLARATION),
                       end - (first->kind != YYEOF && !*end[-1].text), block, false};
        if (opens_block(item)) {
            block = item;
        } else if (item->role == ROLE_CLOSER && block) {
            block->is_spread = block->first->line != first->line;
            block = block->block;
        }
        item++;
    }
    return items;
}
