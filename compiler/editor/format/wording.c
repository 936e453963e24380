/* Letter case, blanks and line ends within an item. */
#include "editor/format/wording.h"

#include <pl7/text.h>

#include <string.h>

void capitalise(char *text) {
    for (; *text; text++)
        *text = pl7_ascii_upper(*text);
}

static bool has_options(const Item *item) {
    return item->role == ROLE_DECLARATION || item->role == ROLE_HEADER;
}

static bool is_type_colon(const Item *item, const Lexeme *lexeme) {
    return has_options(item) && lexeme->kind == ':' && lexeme + 1 < item->end &&
           lexeme[1].kind == NAME;
}

static bool is_elementary_type(const char *name) {
    static const char *const TYPES[] = {
        "BOOL",   "EBOOL", "WORD",        "DWORD",      "INT",         "DINT",  "REAL",
        "STRING", "TIME",  "DATE",        "TOD",        "TIME_OF_DAY", "DT",    "DATE_AND_TIME",
        "AR_X",   "AR_W",  "AR_D",        "AR_R",       "SINT",        "USINT", "UINT",
        "UDINT",  "ENUM",  "LONG_STRING", "IO_ADDRESS", NULL};
    return name_rank(name, TYPES) >= 0;
}

/* A word that is a statement by itself. */
static bool is_lone_verb(const char *name) {
    static const char *const VERBS[] = {"RETURN", "HALT", "EXIT", NULL};
    return name_rank(name, VERBS) >= 0 ||
           (!strncasecmp(name, "SR", 2) && name[2] && !name[2 + strspn(name + 2, "0123456789")]);
}

/* The parser knows few of the language's words, but their places give more of them away. */
static bool is_of_the_language(const Item *item, const Lexeme *lexeme) {
    const bool is_first = lexeme == item->first, is_last = lexeme + 1 == item->end;
    if (lexeme->kind == LITERAL)
        return lexeme->detail == NODE_TRUE || lexeme->detail == NODE_FALSE;
    if (lexeme->kind != NAME)
        return lexeme->kind != WHOLE_LINE;
    if (!is_first && is_type_colon(item, lexeme - 1))
        return is_elementary_type(lexeme->text);
    if (item->role == ROLE_HEADER)
        return lexeme == item->first + 1 && item->first->kind == NUMBERED_UNIT &&
               item->first->detail == UNIT_ACTION;
    if (!is_last &&
        (lexeme[1].kind == NAME || lexeme[1].kind == ADDRESS || lexeme[1].kind == LABEL))
        return true; /* SET Motor, TASK MAST */
    return is_first && item->role == ROLE_STATEMENT && !is_last && lexeme[1].kind == ';' &&
           is_lone_verb(lexeme->text);
}

/* `lexeme` is not the first of its item. */
static bool is_binary(const Lexeme *lexeme) {
    switch (lexeme->kind) {
    case SIGN: return ends_operand(lexeme[-1].kind);
    case OR:
    case XOR:
    case AND:
    case '=':
    case UNEQUAL:
    case ORDER:
    case PRODUCT:
    case POWER: return true;
    default: return false;
    }
}

static bool is_infix(const Item *item, const Lexeme *lexeme) {
    return lexeme > item->first &&
           (is_binary(lexeme) || lexeme->kind == ASSIGN || lexeme->kind == ARROW);
}

/* AND( and its kin, which a later line closes. An M221's FOR0( closes its own. */
static bool defers(const Item *item, const Lexeme *lexeme) {
    return lexeme == item->first + 1 && item->first->kind == MNEMONIC && lexeme->kind == '(' &&
           item->end[-1].kind != ')';
}

static bool is_spaced(const Item *item, const Lexeme *lexeme, bool opens_options) {
    const Lexeme *before = lexeme - 1;
    if (lexeme->kind == ';' || lexeme->kind == ',' || closes_bracket(lexeme))
        return false;
    if (opens_bracket(before))
        return defers(item, before) && lexeme->kind != MODIFIER;
    if (before->kind == ':' || lexeme->kind == ':')
        return is_type_colon(item, before) || is_type_colon(item, lexeme);
    if (before->kind == '.' || lexeme->kind == '.')
        return false;
    if (before->kind == SIGN && !is_infix(item, before))
        return lexeme->kind == SIGN;
    if (lexeme->kind == '(' && before->kind == MNEMONIC)
        return false;
    return !opens_bracket(lexeme) || !ends_operand(before->kind) || opens_options;
}

static bool may_break_before(const Item *item, const Lexeme *lexeme) {
    const Lexeme *before = lexeme - 1;
    const bool ends_header = item->role == ROLE_HEADER && lexeme + 1 == item->end;
    return before->kind == ',' || opens_bracket(before) || is_infix(item, before) ||
           (is_infix(item, lexeme) && !ends_header);
}

void reword(Arena *arena, const Item *item) {
    VECTOR(const Lexeme *) openers = {0};
    bool has_value = false;
    for (Lexeme *lexeme = item->first; lexeme < item->end; lexeme++) {
        if (is_of_the_language(item, lexeme))
            capitalise(lexeme->text);
        const bool opens_options =
            has_options(item) && lexeme->kind == '(' && !openers.count && !has_value;
        has_value |= lexeme->kind == ASSIGN && !openers.count;
        /* A bracket may start a line if its partner ends one. */
        const Lexeme *opener =
            closes_bracket(lexeme) && openers.count ? openers.items[--openers.count] : NULL;
        if (opens_bracket(lexeme))
            PUSH(arena, openers, lexeme);
        lexeme->blanks = lexeme == item->first || is_spaced(item, lexeme, opens_options);
        if (lexeme > item->first && !lexeme->comments.count && !opens_options &&
            !(opener ? starts_line(opener + 1) : may_break_before(item, lexeme)))
            lexeme->breaks = 0;
    }
}
