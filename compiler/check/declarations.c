/* VAR blocks: symbols, variables, types and initial values. */
#include "check/checker.h"

#include <string.h>

enum { MAX_TABLE_LENGTH = INT16_MAX, MAX_VARIABLE_BYTES = 64 << 20 };

Symbol *declare_symbol(Checker *checker, const Node *name, SymbolKind kind) {
    Symbol *symbol = NEW(checker->arena, Symbol, .kind = kind, .name = lasting_text(checker, name),
                         .span = name->span);
    const Symbol *earlier = map_find(&checker->symbols, symbol->name);
    if (earlier) {
        error_at(checker, name->span, "%s is already declared on %s", symbol->name,
                 line_phrase(checker->diagnostics, earlier->span, name->span));
        return symbol;
    }
    map_put(checker->arena, &checker->symbols, symbol->name, symbol);
    PUSH(checker->arena, checker->program->symbols, symbol);
    return symbol;
}

/* Null if `name` only repeats an earlier declaration. */
static Symbol *symbol_declared_by(Checker *checker, const Node *name) {
    Symbol *symbol = name && name->kind == NODE_NAME
                         ? map_find(&checker->symbols, text_of(checker, name))
                         : NULL;
    return symbol && symbol->span.start == name->span.start ? symbol : NULL;
}

static void declare_variables(Checker *checker, const Unit *block) {
    FOR_EACH (const Declaration, item, block->declarations) {
        const Node *names = item->keyword ? item->keyword : item->names;
        FOR_EACH (const Node, name, names) {
            Symbol *symbol = declare_symbol(
                checker, name, item->is_damaged || item->keyword ? SYMBOL_FAULTY : SYMBOL_OBJECT);
            symbol->address = item->address;
        }
    }
}

void declare_names(Checker *checker, const Unit *root) {
    FOR_EACH (const Unit, unit, root->children) {
        if (unit->kind == UNIT_VAR) {
            declare_variables(checker, unit);
        } else if (unit->kind == UNIT_FUNCTION) {
            declare_symbol(checker, unit->name, SYMBOL_FAULTY);
        } else if (unit->kind == UNIT_FUNCTION_BLOCK) {
            Symbol *symbol = declare_symbol(checker, unit->name, SYMBOL_DFB_TYPE);
            symbol->dfb = NEW(checker->arena, DfbType, .name = symbol->name, .span = symbol->span,
                              .unit = unit);
            symbol->dfb->routine =
                new_routine(checker, ROUTINE_DFB, symbol->name, symbol->span, NULL);
            symbol->dfb->routine->dfb = symbol->dfb;
        }
    }
}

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
    const char *advice = foreign >= 0
                             ? arena_format(checker->arena, ": PL7 has %s instead", NATIVE[foreign])
                         : is_pc3000_type ? ""
                                          : suggestion_text(checker->arena, &suggestion);
    error_at(checker, name->span, "%s is not a PL7 type or a DFB%s%s", suggestion.wanted, advice,
             is_pc3000_type ? " (for a PC3000 program, use --dialect=pc3000)" : "");
}

bool read_type(Checker *checker, const Node *type, Area *area) {
    if (is_pc3000(checker))
        return read_pc3000_type(checker, type, area);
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

static Expr *initial_element(Checker *checker, const Place *place, const Node *node) {
    Expr *value = signed_literal(checker, node);
    const Type type = value_type(place);
    if (!value) {
        error_at(checker, node->span, "an initial value must be a literal, and %s is not",
                 shown(checker, node));
        return failure(checker);
    }
    const char *receiver = place_text(checker->arena, place);
    if (is_pc3000(checker))
        return convert_pc3000(checker, value, type, receiver);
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
    return convert(checker, value, type, receiver);
}

const Initial *check_initial_value(Checker *checker, Place *place, const Node *value) {
    const AreaKind kind = place->area->kind;
    if (kind == AREA_SYSTEM_BITS || kind == AREA_SYSTEM_WORDS || kind == AREA_INPUT ||
        kind == AREA_STEPS || kind == AREA_BLOCK || kind == AREA_REFERENCE ||
        place->type == TYPE_INSTANCE || place->is_packed || place->bit != NO_BIT) {
        error_at(checker, value->span, "%s cannot have an initial value",
                 place_text(checker->arena, place));
        return NULL;
    }
    Initial *initial = NEW(checker->arena, Initial, .place = place);
    if (place->length && place->type == TYPE_BYTE && value->kind == NODE_STRING) {
        initial->values = check_literal(checker, value);
        if (initial->values->type != TYPE_ERROR && initial->values->length > place->length)
            error_at(checker, value->span, "this string has %d characters, and %s holds %d",
                     (int)initial->values->length, place_text(checker->arena, place),
                     (int)place->length);
        return initial;
    }
    const Node *elements = value->kind == NODE_LIST ? value->left : value;
    if (value->kind == NODE_LIST && node_count(elements) != (size_t)place->length) {
        error_at(checker, value->span, "%s has %d elements, but %zu values are given",
                 place_text(checker->arena, place), place->length ? (int)place->length : 1,
                 node_count(elements));
        return NULL;
    }
    Expr **tail = &initial->values;
    FOR_EACH (const Node, element, elements) {
        *tail = initial_element(checker, place, element);
        tail = &(*tail)->next;
    }
    return initial;
}

static void add_initial(Checker *checker, const Initial *initial, Span span) {
    const char *object = place_text(checker->arena, initial->place);
    const Span *earlier = map_find(&checker->initialised, object);
    if (earlier) {
        error_at(checker, span, "%s already has an initial value, on %s", object,
                 line_phrase(checker->diagnostics, *earlier, span));
        return;
    }
    map_put(checker->arena, &checker->initialised, object,
            arena_copy(checker->arena, &span, sizeof span));
    PUSH(checker->arena, checker->program->initials, *initial);
}

static void finish_declaration(Checker *checker, Place *place, const Declaration *item, Span span) {
    if (item->options && place->type == TYPE_BLOCK)
        configure_block(checker, place->area->block, item, span);
    else if (item->options)
        error_at(checker, item->options->span,
                 "%s takes no options: those are for blocks such as %%TM0",
                 place_text(checker->arena, place));
    const Initial *initial = item->value ? check_initial_value(checker, place, item->value) : NULL;
    if (initial)
        add_initial(checker, initial, span);
}

static void check_declared_type(Checker *checker, const Place *place, const Node *type) {
    Area declared = {0};
    if (read_type(checker, type, &declared) &&
        (declared.type != value_type(place) || declared.is_table != (place->length != 0)))
        error_at(checker, type->span, "%s is %s, not %s", place_text(checker->arena, place),
                 type_phrase(value_type(place), place->length), shown(checker, type));
}

static bool names_a_step(Checker *checker, const Node *address) {
    while (address->kind != NODE_ADDRESS && address->left)
        address = address->left;
    const char *text = text_of(checker, address);
    return text[0] == '%' && (text[1] == 'X' || text[1] == 'x');
}

static void check_alias(Checker *checker, Symbol *symbol, const Declaration *item) {
    /* A list of symbols may name steps that the chart does not have, as long as no code uses them.
     */
    const bool may_wait =
        names_a_step(checker, item->address) && !item->type && !item->options && !item->value;
    pl7_address address;
    if (may_wait && item->address->kind == NODE_ADDRESS) {
        if (!read_address(checker, item->address, &address)) {
            symbol->kind = SYMBOL_FAULTY;
            return;
        }
        const Chart *chart = checker->program->chart;
        const Step *macro =
            chart && address.macro != PL7_IN_CHART ? step_at(&chart->macros, address.macro) : NULL;
        const Graph *graph = !chart                           ? NULL
                             : address.area == PL7_AREA_MACRO ? &chart->macros
                             : address.macro == PL7_IN_CHART  ? &chart->main
                             : macro                          ? macro->expansion
                                                              : NULL;
        Step *step = graph ? step_at(graph, address.number) : NULL;
        if (!step)
            return;
        step->symbol = symbol;
    }
    Place *place = resolve_symbol(checker, symbol);
    if (place && is_pc3000(checker))
        locate_pc3000_variable(checker, symbol, item);
    else if (place && item->type)
        check_declared_type(checker, place, item->type);
    if (place && symbol->kind == SYMBOL_OBJECT)
        finish_declaration(checker, place, item, symbol->span);
}

static void check_variable(Checker *checker, Symbol *symbol, const Area *typed,
                           int64_t *total_bytes) {
    Area *area = NEW(checker->arena, Area, .kind = AREA_VARIABLE);
    *area = *typed;
    area->name = symbol->name;
    area->span = symbol->span;
    const bool was_within_limit = *total_bytes <= MAX_VARIABLE_BYTES;
    *total_bytes += area->dfb ? area->dfb->leaves * 64
                              : (int64_t)type_size(area->type) * (area->is_table ? area->count : 1);
    if (was_within_limit && *total_bytes > MAX_VARIABLE_BYTES)
        error_at(checker, symbol->span,
                 "with %s the variables exceed the limit of 64 MiB, or a million DFB members",
                 symbol->name);
    symbol->place = place_in(checker->arena, area, 0);
    symbol->declared_type = area->type;
    PUSH(checker->arena, checker->program->areas, area);
}

static void check_variables(Checker *checker, const Declaration *item, int64_t *total_bytes) {
    Area typed = {.kind = AREA_VARIABLE};
    bool is_typed = item->type && read_type(checker, item->type, &typed);
    if (!item->type)
        error_at(checker, item->names->span,
                 "%s needs an address or a type, as in %s AT %%M0; or %s : WORD;",
                 shown(checker, item->names), shown(checker, item->names),
                 shown(checker, item->names));
    if (is_typed && typed.count == OPEN_LENGTH) {
        error_at(checker, item->type->span,
                 "a table that is not a DFB's parameter needs a length, as in %s[10]",
                 shown(checker, item->type));
        is_typed = false;
    }
    const size_t errors = checker->diagnostics->error_count;
    FOR_EACH (const Node, name, item->names) {
        Symbol *symbol = symbol_declared_by(checker, name);
        if (symbol && !is_typed)
            symbol->kind = SYMBOL_FAULTY;
        if (!symbol || !is_typed)
            continue;
        check_variable(checker, symbol, &typed, total_bytes);
        if (checker->diagnostics->error_count == errors)
            finish_declaration(checker, symbol->place, item, name->span);
    }
}

static void check_located(Checker *checker, const Declaration *item) {
    Symbol *symbol = symbol_declared_by(checker, item->names);
    if (symbol) {
        check_alias(checker, symbol, item);
    } else if (!item->names) {
        const Place *place = check_object(checker, item->address);
        if (place)
            finish_declaration(checker, arena_copy(checker->arena, place, sizeof *place), item,
                               item->address->span);
    }
}

void check_declarations(Checker *checker, const Unit *root) {
    int64_t total_bytes = 0;
    FOR_EACH (const Unit, unit, root->children) {
        Symbol *symbol = unit->kind == UNIT_FUNCTION || unit->kind == UNIT_FUNCTION_BLOCK
                             ? symbol_declared_by(checker, unit->name)
                             : NULL;
        if (symbol && symbol->dfb)
            lay_out_dfb(checker, symbol->dfb);
        else if (symbol)
            declare_external_function(checker, unit, symbol);
        FOR_EACH (const Declaration, item, unit->kind == UNIT_VAR ? unit->declarations : NULL) {
            if (item->is_damaged || too_many_errors(checker->diagnostics))
                continue;
            if (item->keyword)
                error_at(checker, item->names->span, "expected AT or ':' between %s and %s",
                         shown(checker, item->keyword), shown(checker, item->names));
            else if (item->address)
                check_located(checker, item);
            else
                check_variables(checker, item, &total_bytes);
        }
    }
}
