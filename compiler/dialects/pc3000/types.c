/* PC3000's types, and where they may lie in PL7's memory. */
#include "check/addresses.h"
#include "check/checker.h"
#include "check/objects.h"
#include "dialects/pc3000/pc3000.h"

#include <string.h>

static const struct {
    const char *name;
    Type type;
    int32_t count; /* a string's capacity; for an integer, the words it takes in %MW */
} TYPE_NAMES[] = {
    {"BOOL", TYPE_BIT, 1},     {"REAL", TYPE_REAL, 2},          {"SINT", TYPE_DWORD, 1},
    {"USINT", TYPE_DWORD, 1},  {"INT", TYPE_DWORD, 1},          {"UINT", TYPE_DWORD, 1},
    {"DINT", TYPE_DWORD, 2},   {"UDINT", TYPE_UDINT, 2},        {"ENUM", TYPE_DWORD, 2},
    {"TIME", TYPE_TIME, 2},    {"DATE", TYPE_DATE, 2},          {"TIME_OF_DAY", TYPE_TOD, 2},
    {"TOD", TYPE_TOD, 2},      {"DATE_AND_TIME", TYPE_DT, 2},   {"DT", TYPE_DT, 2},
    {"STRING", TYPE_TEXT, 80}, {"LONG_STRING", TYPE_TEXT, 255}, {"IO_ADDRESS", TYPE_TEXT, 80},
};

static int type_row(Checker *checker, const Node *type) {
    Suggestion suggestion = {.wanted = text_of(checker, type)};
    for (size_t row = 0; row < LENGTH_OF(TYPE_NAMES); row++) {
        if (same_name(suggestion.wanted, TYPE_NAMES[row].name))
            return (int)row;
        consider(&suggestion, TYPE_NAMES[row].name);
    }
    error_at(checker, type->span, "%s is not a PC3000 type%s", shown(checker, type),
             suggestion.best ? suggestion_text(checker->arena, &suggestion)
                             : ", and PC3000's function blocks are not provided");
    return -1;
}

bool read_pc3000_type(Checker *checker, const Node *type, Area *area) {
    const int row = type_row(checker, type);
    if (row < 0)
        return false;
    area->type = TYPE_NAMES[row].type;
    area->count = area->type == TYPE_TEXT ? TYPE_NAMES[row].count : 1;
    area->is_enumeration = strcmp(TYPE_NAMES[row].name, "ENUM") == 0;
    return true;
}

void locate_pc3000_variable(Checker *checker, Symbol *symbol, const Declaration *declaration) {
    Place *place = symbol->place;
    const int row = declaration->type ? type_row(checker, declaration->type) : -1;
    const Type type = row < 0 ? TYPE_ERROR : TYPE_NAMES[row].type;
    const bool is_in_words =
        place->area->type == TYPE_WORD && place->bit == NO_BIT && place->type != TYPE_BYTE;
    if (!declaration->type)
        error_at(checker, symbol->span, "%s needs a type, as in %s AT %s : BOOL;", symbol->name,
                 symbol->name, shown(checker, declaration->address));
    else if (row >= 0 && (place->length || place->area->block || type == TYPE_TEXT ||
                          (type == TYPE_BIT ? value_type(place) != TYPE_BIT : !is_in_words)))
        error_at(checker, declaration->address->span,
                 "%s cannot hold a %s: a BOOL goes at a bit, and a number or a time at a word",
                 shown(checker, declaration->address), TYPE_NAMES[row].name);
    else if (row >= 0) {
        /* An analogue channel is one word, whatever integer stands for it. */
        const bool is_one_word = place->type == TYPE_WORD && type_is_integer(type) &&
                                 (TYPE_NAMES[row].count == 1 || is_channel_area(place->area));
        if (type != TYPE_BIT && !is_one_word)
            place->type = type;
        symbol->declared_type = is_one_word && *TYPE_NAMES[row].name == 'U' ? TYPE_UDINT : type;
        if (fit_in_area(checker, place, declaration->address->span))
            return;
    }
    symbol->kind = SYMBOL_FAULTY;
}

Expr *initialise_pc3000(Checker *checker, const Place *place, const Node *node, Expr *value) {
    (void)node;
    return convert_pc3000(checker, value, value_type(place), place_text(checker->arena, place));
}

Place *select_pc3000_member(Checker *checker, Place *place, const Node *node) {
    static const char *const VALUES[] = {"Val", "Process_Val", "Process_Value", NULL};
    if (name_rank(text_of(checker, node->right), VALUES) >= 0)
        return place;
    return refuse_member(checker, node,
                         ": a variable has .Val, and PC3000's function blocks are not provided");
}

const char *pc3000_type_at(size_t rank) {
    return rank < LENGTH_OF(TYPE_NAMES) ? TYPE_NAMES[rank].name : NULL;
}
