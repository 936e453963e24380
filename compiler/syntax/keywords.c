/* The table of keywords, each with the context in which it is one. */
#include "syntax/keywords.h"

#include <string.h>

#define UNIT(name, context, kind)                                                                  \
    {#name, context, kind, UNIT_##name, NULL}, {                                                   \
        "END_" #name, ALWAYS, CLOSER, CLOSE_UNIT + UNIT_##name, NULL                               \
    }
#define KEYWORD(name)                                                                              \
    { #name, ALWAYS, name, 0, NULL }
#define OPENER(name)                                                                               \
    { #name, ALWAYS, PLAIN_UNIT, UNIT_##name, NULL }
#define FIRST_MNEMONIC(name)                                                                       \
    { #name, STARTS_IL, NAME, 0, NULL }

static const Word WORDS[] = {
    KEYWORD(AND),
    KEYWORD(OR),
    KEYWORD(XOR),
    KEYWORD(NOT),
    KEYWORD(IF),
    KEYWORD(THEN),
    KEYWORD(ELSIF),
    KEYWORD(ELSE),
    KEYWORD(WHILE),
    KEYWORD(DO),
    KEYWORD(REPEAT),
    KEYWORD(UNTIL),
    KEYWORD(FOR),
    KEYWORD(TO),
    {"TRUE", ALWAYS, LITERAL, NODE_TRUE, NULL},
    {"FALSE", ALWAYS, LITERAL, NODE_FALSE, NULL},
    {"END_IF", ALWAYS, CLOSER, CLOSE_IF, NULL},
    {"END_WHILE", ALWAYS, CLOSER, CLOSE_WHILE, NULL},
    {"END_REPEAT", ALWAYS, CLOSER, CLOSE_REPEAT, NULL},
    {"END_FOR", ALWAYS, CLOSER, CLOSE_FOR, NULL},
    UNIT(VAR, ALWAYS, PLAIN_UNIT),
    OPENER(VAR_INPUT),
    OPENER(VAR_IN_OUT),
    OPENER(VAR_OUTPUT),
    OPENER(VAR_PUBLIC),
    UNIT(SECTION, BEFORE_NAME, NAMED_UNIT),
    UNIT(SUBROUTINE, BEFORE_NAME, NAMED_UNIT),
    UNIT(EVENT, BEFORE_NAME, NAMED_UNIT),
    UNIT(FUNCTION_BLOCK, BEFORE_NAME, NAMED_UNIT),
    UNIT(FUNCTION, BEFORE_NAME, NAMED_UNIT),
    UNIT(GRAFCET, BEFORE_NAME, NAMED_UNIT),
    UNIT(STEP, BEFORE_NAME, NUMBERED_UNIT),
    UNIT(MACRO_STEP, BEFORE_NAME, NUMBERED_UNIT),
    UNIT(ACTION, BEFORE_NAME, NUMBERED_UNIT),
    UNIT(TRANSITION, BEFORE_NAME, TRANSITION),
    {"INITIAL_STEP", BEFORE_NAME, NUMBERED_UNIT, UNIT_INITIAL_STEP, NULL},
    UNIT(PRL, BEFORE_CODE, PLAIN_UNIT),
    UNIT(POST, BEFORE_CODE, PLAIN_UNIT),
    UNIT(CONFIGURATION, BEFORE_CODE, PLAIN_UNIT),
    {"RE", BEFORE_OPERAND, EDGE, OP_RISING, NULL},
    {"FE", BEFORE_OPERAND, EDGE, OP_FALLING, NULL},
    {"REM", AFTER_OPERAND, PRODUCT, OP_REMAINDER, NULL},
    {"MOD", AFTER_OPERAND, PRODUCT, OP_REMAINDER,
     "PL7 has no MOD: the remainder of a division is REM"},
    {"AT", AFTER_OPERAND, AT, 0, NULL},
    {"BY", AFTER_OPERAND, BY, 0, NULL},
    {"FROM", IN_HEADER, FROM, 0, NULL},
    {"ELSEIF", BEFORE_OPERAND, ELSIF, 0, "there is no ELSEIF: write ELSIF"},
    {"ELIF", BEFORE_OPERAND, ELSIF, 0, "there is no ELIF: write ELSIF"},

    {"CASE", NEVER, NAME, 0, NULL},
    {"END_CASE", NEVER, NAME, 0, NULL},
    FIRST_MNEMONIC(LD),
    FIRST_MNEMONIC(LDN),
    FIRST_MNEMONIC(LDR),
    FIRST_MNEMONIC(LDF),
    FIRST_MNEMONIC(BLK),
    FIRST_MNEMONIC(JMP),
    FIRST_MNEMONIC(RET),
    FIRST_MNEMONIC(END),
    FIRST_MNEMONIC(NOP),
};

void learn_keywords(Parser *parser) {
    NameMap *keywords = &parser->syntax->keywords;
    for (size_t row = keywords->count; row < LENGTH_OF(WORDS); row++)
        map_put(parser->arena, keywords, WORDS[row].text, (void *)&WORDS[row]);
}

const char *keyword_like(const char *name, bool *opens_unit) {
    Suggestion suggestion = {.wanted = name};
    const Word *nearest = NULL;
    for (const Word *word = WORDS; word < WORDS + LENGTH_OF(WORDS); word++) {
        if (word->mistake || !(is_control(word->kind) || opens_a_unit(word->kind)))
            continue;
        if (same_name(name, word->text)) {
            nearest = word;
            break;
        }
        consider(&suggestion, word->text);
        nearest = suggestion.best == word->text ? word : nearest;
    }
    *opens_unit = nearest && opens_a_unit(nearest->kind);
    return nearest ? nearest->text : NULL;
}

static const Word *word_spelt(const char *name) {
    for (const Word *word = WORDS; word < WORDS + LENGTH_OF(WORDS); word++)
        if (same_name(name, word->text))
            return word;
    return NULL;
}

bool is_keyword(const char *name) {
    return word_spelt(name) != NULL;
}

bool is_reserved(const char *name) {
    const Word *word = word_spelt(name);
    return word && word->context == ALWAYS;
}

bool is_word(const Token *token, const char *text) {
    return token->word && strcmp(token->word->text, text) == 0;
}

const char *keyword_at(size_t rank) {
    for (const Word *word = WORDS; word < WORDS + LENGTH_OF(WORDS); word++)
        if (!word->mistake && word->context < NEVER && word->kind != BY && rank-- == 0)
            return word->text;
    return NULL;
}
