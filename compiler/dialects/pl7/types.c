/* PL7's types, their initial values and their members. */
#include "check/checker.h"
#include "check/declarations.h"
#include "check/dfbs.h"
#include "check/expressions.h"
#include "check/objects.h"
#include "check/options.h"
#include "dialects/pl7/pl7.h"

enum { MAX_TABLE_LENGTH = INT16_MAX };

static const struct {
    const char *name;
    Type type;
    bool is_table;
} TYPE_NAMES[] = {
    {"BOOL", TYPE_BIT, false},    {"EBOOL", TYPE_BIT, false}, {"WORD", TYPE_WORD, false},
    {"DWORD", TYPE_DWORD, false}, {"REAL", TYPE_REAL, false}, {"AR_X", TYPE_BIT, true},
    {"AR_W", TYPE_WORD, true},    {"AR_D", TYPE_DWORD, true}, {"AR_R", TYPE_REAL, true},
    {"STRING", TYPE_BYTE, true},
};

static void refuse_type(Checker *checker, const Node *name) {
    static const char *const FOREIGN[] = {"INT",  "UINT", "DINT",   "UDINT",  "LREAL",
                                          "TON",  "TOF",  "TP",     "CTU",    "CTD",
                                          "CTUD", "BYTE", "R_TRIG", "F_TRIG", NULL};
    static const char *const NATIVE[] = {"WORD", "WORD",        "DWORD", "DWORD", "REAL",
                                         "%TM",  "%TM",         "%TM",   "%C",    "%C",
                                         "%C",   "WORD or %MB", "RE",    "FE"};
    static const char *const PC3000[] = {
        "INT",  "UINT", "DINT",        "UDINT",         "SINT", "USINT",      "LONG_STRING",
        "TIME", "DATE", "TIME_OF_DAY", "DATE_AND_TIME", "ENUM", "IO_ADDRESS", NULL};
    Suggestion suggestion = {.wanted = text_of(checker, name)};
    const int foreign = name_rank(suggestion.wanted, FOREIGN);
    const bool is_pc3000_type = name_rank(suggestion.wanted, PC3000) >= 0;
    for (size_t row = 0; row < LENGTH_OF(TYPE_NAMES); row++)
        consider(&suggestion, TYPE_NAMES[row].name);
    consider_symbols(checker, &suggestion, true);
    if (!is_news(checker, name, &suggestion))
        return;
    const char *advice = "";
    if (foreign >= 0)
        advice = arena_format(checker->arena, ": PL7 has %s instead", NATIVE[foreign]);
    else if (!is_pc3000_type)
        advice = suggestion_text(checker->arena, &suggestion);
    error_at(checker, name->span, "%s is not a PL7 type or a DFB%s%s", suggestion.wanted, advice,
             is_pc3000_type ? PC3000_ADVICE : "");
}

bool read_pl7_type(Checker *checker, const Node *type, Area *area) {
    const Node *name = type->kind == NODE_TABLE ? type->left : type;
    const char *text = text_of(checker, name);
    size_t row = 0;
    while (row < LENGTH_OF(TYPE_NAMES) && !same_name(text, TYPE_NAMES[row].name))
        row++;
    Symbol *symbol = map_find(&checker->symbols, text);
    if (row < LENGTH_OF(TYPE_NAMES)) {
        area->type = TYPE_NAMES[row].type;
        area->is_table = TYPE_NAMES[row].is_table;
        area->can_have_history = area->type == TYPE_BIT && !same_name(text, "BOOL");
    } else if (symbol && symbol->kind == SYMBOL_DFB_TYPE) {
        area->type = TYPE_INSTANCE;
        area->dfb = symbol->dfb;
        if (area->dfb->is_being_laid_out) {
            error_at(checker, name->span,
                     "%s would hold an instance of itself: recursion is not allowed", text);
            return false;
        }
        lay_out_dfb(checker, area->dfb);
    } else {
        refuse_type(checker, name);
        return false;
    }
    area->count = area->is_table ? OPEN_LENGTH : 1;
    if (type->kind != NODE_TABLE)
        return true;
    if (!area->is_table)
        error_at(checker, type->span,
                 "%s takes no length: the tables are AR_X, AR_W, AR_D, AR_R and STRING", text);
    return area->is_table &&
           read_number(checker, type->right, 1,
                       area->type == TYPE_BYTE ? MAX_STRING_LENGTH : MAX_TABLE_LENGTH,
                       &area->count);
}

Expr *initialise_pl7(Checker *checker, const Place *place, const Node *node, Expr *value) {
    const Type type = value_type(place);
    if (type == TYPE_WORD && value->type == TYPE_DWORD) {
        error_at(checker, node->span,
                 "%s does not fit in a word, which holds -32768 to 32767, or 16#0000 to 16#FFFF",
                 shown(checker, node));
        return failure(checker);
    }
    if (type == TYPE_BYTE && type_is_integer(value->type)) {
        int32_t byte = 0;
        return read_number(checker, node, INT8_MIN, UINT8_MAX, &byte)
                   ? constant(checker->code, TYPE_BYTE, (uint8_t)byte)
                   : failure(checker);
    }
    return convert(checker, value, type, place_text(checker->arena, place));
}

void locate_pl7_symbol(Checker *checker, Symbol *symbol, const Declaration *declaration) {
    const Place *place = symbol->place;
    const Node *type = declaration->type;
    Area declared = {0};
    if (type && read_type(checker, type, &declared) &&
        (declared.type != value_type(place) || declared.is_table != (place->length != 0)))
        error_at(checker, type->span, "%s is %s, not %s", place_text(checker->arena, place),
                 type_phrase(value_type(place), place->length), shown(checker, type));
}

static const char *member_advice(const Place *place, const char *name) {
    static const char *const PC3000_MEMBERS[] = {"Val", "Process_Val", "Process_Value", NULL};
    if (name_rank(name, PC3000_MEMBERS) >= 0)
        return PC3000_ADVICE;
    if (value_type(place) == TYPE_BIT)
        return ": a point between bits is written AND";
    return number_after(name, "X") >= 0 ? ": a bit of a word is written with a colon, as in %MW0:X3"
                                        : "";
}

Place *select_pl7_member(Checker *checker, Place *place, const Node *node) {
    const char *name = text_of(checker, node->right);
    if (place->area->kind != AREA_STEPS || place->type != TYPE_BIT || !same_name(name, "T"))
        return refuse_member(checker, node, member_advice(place, name));
    place->type = TYPE_WORD;
    return place;
}

const char *pl7_type_at(size_t rank) {
    return rank < LENGTH_OF(TYPE_NAMES) ? TYPE_NAMES[rank].name : NULL;
}
