/* Objects: a symbol or an address with its members, index, length and extracted bit. */
#include "check/objects.h"
#include "check/addresses.h"
#include "check/blocks.h"
#include "check/checker.h"
#include "check/expressions.h"
#include "check/options.h"
#include "check/warnings/system.h"
#include "check/widths.h"

#include <string.h>

static Place *select_object(Checker *checker, const Node *node);

bool is_object(const Node *node) {
    return node->kind == NODE_NAME || node->kind == NODE_ADDRESS ||
           (node->kind >= NODE_MEMBER && node->kind <= NODE_BIT);
}

static Place *copy_of(Arena *arena, const Place *place) {
    return arena_copy(arena, place, sizeof *place);
}

Place *resolve_symbol(Checker *checker, Symbol *symbol) {
    if (symbol->place || symbol->kind != SYMBOL_OBJECT || !symbol->address)
        return symbol->kind == SYMBOL_OBJECT ? symbol->place : NULL;
    const Node *root = symbol->address;
    while (root->kind != NODE_INDEX && root->kind != NODE_ADDRESS && root->left)
        root = root->left;
    const Place *place = NULL;
    if (root->kind == NODE_ADDRESS)
        place = check_object(checker, symbol->address);
    else
        error_at(checker, symbol->address->span,
                 "AT takes an address without an index, such as %%MW10");
    symbol->kind = place ? SYMBOL_OBJECT : SYMBOL_FAULTY;
    return symbol->place = place ? copy_of(checker->arena, place) : NULL;
}

static void refuse_name(Checker *checker, const Node *node) {
    const char *name = lasting_text(checker, node);
    const char *guess = arena_format(checker->arena, "%%%s", name), *end = guess;
    pl7_address address;
    Suggestion suggestion = {.wanted = name};
    if (checker->routine && checker->routine->dfb)
        consider_names(checker, &suggestion, &checker->routine->dfb->by_name);
    consider_symbols(checker, &suggestion, false);
    if (!suggestion.best && !pl7_read_address(&end, &address) && !*end)
        suggestion.best = guess;
    if (!is_news(checker, node, &suggestion))
        return;
    if (!suggestion.best && map_find(&checker->functions, name))
        error_at(checker, node->span, "%s is a function: call it as %s(...)", name, name);
    else
        error_at(checker, node->span, "%s is not declared%s", name,
                 suggestion_text(checker->arena, &suggestion));
}

static Place *select_name(Checker *checker, const Node *node) {
    const char *name = text_of(checker, node);
    const DfbType *dfb = checker->routine ? checker->routine->dfb : NULL;
    Area *member = dfb ? map_find(&dfb->by_name, name) : NULL;
    if (member)
        return member->type == TYPE_ERROR ? NULL : place_in(checker->code, member, 0);
    Symbol *symbol = map_find(&checker->symbols, name);
    if (!symbol) {
        refuse_name(checker, node);
        return NULL;
    }
    symbol->is_used = true;
    if (symbol->kind == SYMBOL_DFB_TYPE)
        error_at(checker, node->span,
                 "%s is a DFB type: declare an instance, as in VAR First : %s; END_VAR", name,
                 symbol->name);
    else if (symbol->kind == SYMBOL_FUNCTION)
        error_at(checker, node->span, "%s is a function: call it as %s(...)", name, name);
    else if (symbol->kind == SYMBOL_OBJECT && !symbol->place && !symbol->address)
        error_at(checker, node->span, "%s cannot be used here, before its declaration", name);
    if (!resolve_symbol(checker, symbol))
        return NULL;
    Place *place = copy_of(checker->code, symbol->place);
    place->symbol = symbol;
    return place;
}

static Place *select_dfb_member(Checker *checker, Place *instance, const char *name,
                                const Node *node) {
    const DfbType *dfb = instance->area->dfb;
    Area *member = map_find(&dfb->by_name, name);
    if (!member && dfb->is_damaged)
        return NULL;
    if (!member) {
        Suggestion suggestion = {.wanted = name};
        consider_all(&suggestion, &dfb->by_name);
        error_at(checker, node->span, "the DFB %s has no member %s%s", dfb->name, name,
                 suggestion_text(checker->arena, &suggestion));
    } else if (member->role == UNIT_VAR) {
        error_at(checker, node->span, "%s is private to the DFB %s: declare it in VAR_PUBLIC", name,
                 dfb->name);
    } else if (member->kind == AREA_REFERENCE) {
        error_at(checker, node->span, "%s is passed by reference, and exists only while %s runs",
                 name, dfb->name);
    } else if (member->type != TYPE_ERROR) {
        Place *place = place_in(checker->code, member, 0);
        place->instance = instance->area;
        return place;
    }
    return NULL;
}

Place *refuse_member(Checker *checker, const Node *node, const char *advice) {
    error_at(checker, node->span, "%s has no member %s%s", shown(checker, node->left),
             text_of(checker, node->right), advice);
    return NULL;
}

static Place *select_member(Checker *checker, Place *place, const Node *node) {
    if (place->type == TYPE_BLOCK)
        return select_block_member(checker, place, text_of(checker, node->right), node);
    if (place->type == TYPE_INSTANCE)
        return select_dfb_member(checker, place, text_of(checker, node->right), node);
    return checker->dialect->types.select_member(checker, place, node);
}

static bool is_addressable(const Place *place) {
    const AreaKind kind = place->area->kind;
    return place->bit == NO_BIT && kind != AREA_BLOCK && kind != AREA_SYSTEM_BITS &&
           !place->is_packed && (kind < AREA_VARIABLE || place->area->is_table);
}

/* A constant index that stays in the area is just another address. */
static bool fold_index(Checker *checker, Place *place, const Expr *index) {
    const Area *area = place->area;
    if (index->kind != EXPR_CONSTANT || area->count == OPEN_LENGTH || is_channel_area(area) ||
        area->graph)
        return false;
    const int64_t first = place->first + index->integer * element_step(place);
    const int64_t size =
        (int64_t)area->count * (place->type == TYPE_BYTE ? type_size(area->type) : 1);
    if (first < 0 || first + element_step(place) > size) {
        report_warning(checker->diagnostics, WARN_CONSTANT_INDEX, index->span,
                       "this index leaves %s, so %%S20 will be set and index 0 used", area->name);
        return false;
    }
    place->first = (int32_t)first;
    place->symbol = NULL;
    return true;
}

static Place *select_index(Checker *checker, Place *place, const Node *node, bool is_final) {
    Expr *index = as_number(checker, check_expression(checker, node->right));
    if (!is_addressable(place) || place->index || place->area->kind == AREA_SYSTEM_WORDS) {
        error_at(checker, node->span, "%s cannot be indexed%s", shown(checker, node->left),
                 place->index ? " twice" : "");
        return NULL;
    }
    if (index->type != TYPE_ERROR && (!type_is_integer(index->type) || index->is_table))
        error_at(checker, node->right->span, "an index must be a word, but %s is %s",
                 shown(checker, node->right), phrase_of(index));
    if (!type_is_integer(index->type) || index->is_table)
        return NULL;
    if (checker->dialect->arithmetic.has_open_widths)
        index = settle(checker, index, TYPE_NONE);
    place->length = 0;
    if (!is_final || !fold_index(checker, place, index))
        place->index = index;
    return place;
}

static Place *select_table(Checker *checker, Place *place, const Node *node) {
    const bool is_string = place->type == TYPE_BYTE;
    if (!is_addressable(place) || place->area->count == OPEN_LENGTH) {
        error_at(checker, node->span, "%s cannot start a table%s", shown(checker, node->left),
                 value_type(place) == TYPE_WORD ? "; a bit of a word is written :X3" : "");
        return NULL;
    }
    if (is_string && place->first % 2 && place->area->type == TYPE_WORD) {
        error_at(checker, node->span, "a byte table must start at an even address, and %s does not",
                 shown(checker, node));
        return NULL;
    }
    return read_number(checker, node->right, 1, is_string ? MAX_STRING_LENGTH : INT16_MAX,
                       &place->length)
               ? place
               : NULL;
}

static Place *select_bit(Checker *checker, Place *place, const Node *node) {
    const int32_t bit = number_after(text_of(checker, node->right), "X");
    if (!place->is_packed && (value_type(place) != TYPE_WORD || place->length)) {
        error_at(checker, node->span, "only a word has extracted bits, and %s is %s",
                 shown(checker, node->left), type_phrase(value_type(place), place->length));
        return NULL;
    }
    if (bit > 15) {
        error_at(checker, node->right->span, "%s does not exist: a word has the bits X0 to X15",
                 shown(checker, node));
        return NULL;
    }
    if (place->is_packed)
        *place = *place_in(checker->code, place->area, bit);
    else
        place->bit = (int8_t)bit;
    return place;
}

/* An index that a length follows is not folded, since the whole table must lie in the area. */
static Place *select_suffix(Checker *checker, const Node *node, bool is_final) {
    Place *place = node->left->kind == NODE_INDEX
                       ? select_suffix(checker, node->left, node->kind != NODE_TABLE)
                       : select_object(checker, node->left);
    if (!place)
        return NULL;
    switch (node->kind) {
    case NODE_MEMBER: return select_member(checker, place, node);
    case NODE_INDEX: return select_index(checker, place, node, is_final);
    case NODE_TABLE: return select_table(checker, place, node);
    default: return select_bit(checker, place, node);
    }
}

static Place *select_object(Checker *checker, const Node *node) {
    if (node->kind == NODE_NAME)
        return select_name(checker, node);
    if (node->kind == NODE_ADDRESS)
        return check_address(checker, node);
    if (is_object(node))
        return select_suffix(checker, node, true);
    if (node->kind != NODE_ERROR)
        error_at(checker, node->span, "an object is needed here, and %s is not one",
                 shown(checker, node));
    return NULL;
}

Place *check_object(Checker *checker, const Node *node) {
    Place *place = select_object(checker, node);
    if (!place || !fit_in_area(checker, place, node->span))
        return NULL;
    if (checker->routine && checker->routine->dfb &&
        (place->area->kind == AREA_INPUT || place->area->kind == AREA_OUTPUT)) {
        error_at(checker, node->span, "a DFB cannot use I/O such as %s: pass it as a parameter",
                 shown(checker, node));
        return NULL;
    }
    return place;
}

static bool is_writable_system_object(const pl7_system_map *map, const Place *place) {
    if (place->area->kind == AREA_SYSTEM_BITS)
        return pl7_system_bit_is_writable(map, place->first);
    for (int32_t word = first_byte(place) / 2; word < end_byte(place) / 2; word++)
        if (!pl7_system_word_is_writable(map, word))
            return false;
    return true;
}

static const char *why_read_only(Checker *checker, const Place *place, AccessMode mode) {
    const Area *area = place->area;
    switch (area->kind) {
    case AREA_SYSTEM_BITS:
    case AREA_SYSTEM_WORDS:
        return is_writable_system_object(checker->dialect->objects.system_map, place)
                   ? NULL
                   : "is read-only: the system manages it";
    case AREA_INPUT: return place->type == TYPE_BIT ? NULL : "is an input word, which is read-only";
    case AREA_STEPS:
        if (place->type != TYPE_BIT || area->graph == &checker->program->chart->macros ||
            !checker->dialect->chart.can_set_steps)
            return "is read-only: the Grafcet manages it";
        return mode == ACCESS_LATCH && checker->in_preliminary && !place->index
                   ? NULL
                   : "is a step, which only SET and RESET can write, and only in PRL";
    case AREA_BLOCK:
        return !place->member || place->member->is_writable ? NULL
                                                            : "is read-only: the block manages it";
    case AREA_MEMBER:
    case AREA_REFERENCE:
        if (place->instance)
            return area->role == UNIT_VAR_PUBLIC
                       ? NULL
                       : "is read-only outside its DFB: only public variables can be written";
        return area->role == UNIT_VAR_INPUT ? "is an input of the DFB, which is read-only" : NULL;
    default: return area->is_read_only ? "is a constant, which is read-only" : NULL;
    }
}

/* The dialect may have a better reason than that a system object is read-only. */
static bool is_refused_by_dialect(Checker *checker, const Place *place, Span span) {
    const size_t errors = checker->diagnostics->error_count;
    if (checker->dialect->objects.system_map &&
        (place->area->kind == AREA_SYSTEM_BITS || place->area->kind == AREA_SYSTEM_WORDS))
        checker->dialect->objects.check_system_access(
            checker, &(Access){.place = *place, .span = span, .mode = ACCESS_READ});
    return checker->diagnostics->error_count > errors;
}

bool require_writable(Checker *checker, const Place *place, Span span, AccessMode mode) {
    const char *reason = why_read_only(checker, place, mode);
    if (reason && is_refused_by_dialect(checker, place, span))
        return false;
    if (reason)
        error_at(checker, span, "%s %s", quote(checker->diagnostics, span), reason);
    else
        note_access(checker, place, span, mode);
    return !reason;
}

bool require_store(Checker *checker, const Place *place, Span span, AccessMode mode,
                   Stored stored) {
    checker->stored = stored;
    const bool is_writable = require_writable(checker, place, span, mode);
    checker->stored = STORES_ANYTHING;
    return is_writable;
}

Place *check_target(Checker *checker, const Node *node, AccessMode mode) {
    Place *place = check_object(checker, node);
    return place && require_writable(checker, place, node->span, mode) ? place : NULL;
}

static bool follows_the_clock(const Place *place) {
    if (place->area->kind == AREA_SYSTEM_BITS)
        return (place->first >= PL7_S_CLOCK_10MS && place->first <= PL7_S_CLOCK_1MIN) ||
               place->first == PL7_S_CALENDAR_WRITE || place->first == PL7_S_CALENDAR_ADJUST;
    const int32_t first = place->first, last = end_byte(place) / 2 - 1;
    return place->area->kind == AREA_SYSTEM_WORDS &&
           ((first <= PL7_SW_TENTHS + 1 && last >= PL7_SW_TENTHS) ||
            (first <= PL7_SW_CALENDAR_ADJUST && last >= PL7_SW_WEEKDAY));
}

static void note_use_in_export(Checker *checker, const Place *place, Span span) {
    Block *block = place->area->block;
    if (block && !block->exported_at.start)
        block->exported_at = span;
    if (place->area->is_read_only)
        PUSH(checker->arena, checker->exported_constants, ((Mention){*place, span}));
}

void note_access(Checker *checker, const Place *place, Span span, AccessMode mode) {
    if (checker->routine && checker->unit && checker->unit->is_exported)
        note_use_in_export(checker, place, span);
    checker->program->uses_clock |= follows_the_clock(place);
    if (place->member && mode != ACCESS_READ && strcmp(place->member->name, "P") == 0)
        place->area->block->has_preset = place->area->block->is_preset_written = true;
    if (checker->routine && (place->member || (place->area->graph && place->type == TYPE_WORD)))
        checker->routine->reads_a_time = true;
    const Access access = {.place = *place,
                           .span = span,
                           .mode = mode,
                           .stored = checker->stored,
                           .routine = checker->routine,
                           .choice = checker->choice,
                           .arm = checker->arm};
    if (place->area->kind == AREA_SYSTEM_BITS || place->area->kind == AREA_SYSTEM_WORDS)
        note_system_access(checker, &access);
    if (checker->options.lists_accesses)
        PUSH(checker->arena, checker->program->accesses, access);
}

bool can_have_history(const Place *place) {
    return place->area->can_have_history && place->type == TYPE_BIT;
}

bool give_history(Checker *checker, const Place *place) {
    Area *area = place->area;
    const bool is_marked =
        (area->kind == AREA_BITS || (is_channel_area(area) && place->rank == NO_RANK)) &&
        !place->index;
    const bool was_whole = area->has_history && !area->history_marks;
    if (!is_marked || was_whole) {
        area->has_history = true;
        area->history_marks = NULL;
        return !was_whole;
    }
    if (!area->has_history)
        area->history_marks = NEW_ARRAY(
            checker->arena, uint8_t, area->kind == AREA_BITS ? area->count : PL7_LAST_CHANNEL + 1);
    area->has_history = true;
    const size_t count = place->length ? (size_t)place->length : 1;
    const bool is_news = memchr(area->history_marks + place->first, 0, count);
    memset(area->history_marks + place->first, 1, count);
    return is_news;
}
