/* Groups lexemes into the grammar's items: a statement, an instruction, a header, an END_. */
#ifndef EDITOR_FORMAT_ITEMS_H
#define EDITOR_FORMAT_ITEMS_H

#include "editor/format/lexemes.h"

typedef enum Role {
    ROLE_STATEMENT,
    ROLE_INSTRUCTION,
    ROLE_DECLARATION,
    ROLE_SENTENCE, /* ! */
    ROLE_LABEL,
    ROLE_LINE,   /* a WHOLE_LINE */
    ROLE_HEADER, /* of a unit */
    ROLE_OPENER, /* IF, WHILE, REPEAT, FOR */
    ROLE_ARM,    /* ELSIF, ELSE, UNTIL */
    ROLE_CLOSER,
    ROLE_END /* of the text; it only bears the last comments */
} Role;

typedef struct Item {
    Role role;
    Lexeme *first, *end; /* without those that the parser invented */
    struct Item *block;  /* what opened the block that it is in, divides or closes; or null */
    bool is_spread;      /* it opens a block that is not all on one line */
} Item;

/* `lexemes` come from a text without syntax errors, and end with a YYEOF. The items end with a
 * ROLE_END. */
Item *cut_items(Arena *arena, Lexemes lexemes);

static inline bool opens_block(const Item *item) {
    return item->role == ROLE_HEADER || item->role == ROLE_OPENER;
}

static inline bool opens_bracket(const Lexeme *lexeme) {
    return lexeme->kind == '(' || lexeme->kind == '[' || lexeme->kind == OPERATION;
}

static inline bool closes_bracket(const Lexeme *lexeme) {
    return lexeme->kind == ')' || lexeme->kind == ']';
}

#endif
