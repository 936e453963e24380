/* Turns addresses into places, and keeps them inside their areas. */
#include "check/addresses.h"
#include "check/blocks.h"
#include "check/chart.h"
#include "check/checker.h"

#include <pl7/text.h>

#include <string.h>

/* A TSX module has at least 16 channels, and a TSX Micro has 128 steps. */
enum { CHANNEL_ROUNDING = 16, INDEXED_STEPS = 128 };

/* %KWO and %MW1l: letters typed for digits. */
static const char *with_digits(Checker *checker, const char *text) {
    char *guess = arena_string(checker->arena, text, strlen(text));
    for (size_t at = 2; at < strlen(guess); at++)
        if (pl7_ascii_upper(guess[at]) == 'O' || guess[at] == 'l' || guess[at] == 'I')
            guess[at] = pl7_ascii_upper(guess[at]) == 'O' ? '0' : '1';
    pl7_address address;
    const char *end = guess;
    return !pl7_read_address(&end, &address) && !*end && !address.is_m221_only
               ? arena_format(checker->arena, "; did you mean %s?", guess)
               : "";
}

static bool is_missing_block(Checker *checker, const Node *node, const char *text) {
    const char *const *families = checker->dialect->objects.missing_blocks;
    if (!families)
        return false;
    const int rank =
        name_rank(arena_string(checker->code, text, strcspn(text, "0123456789")), families);
    if (rank >= 0)
        error_at(checker, node->span, "%s blocks are not provided by pl7c", families[rank]);
    return rank >= 0;
}

bool read_address(Checker *checker, const Node *node, pl7_address *address) {
    const char *text = text_of(checker, node), *end = text;
    const char *fault = pl7_read_address(&end, address);
    if ((fault || *end) && is_missing_block(checker, node, text))
        return false;
    if (fault && strncasecmp(text, "%CH", strlen("%CH")) == 0)
        fault = "is a channel: it can only be passed to a function, and cannot have a symbol";
    if (address->is_m221_only && !checker->dialect->objects.has_network_objects)
        fault = fault ? "is not a PL7 address" : "is an M221 address, not a PL7 one";
    if (fault || *end)
        error_at(checker, node->span, "%s %s%s", shown(checker, node),
                 fault ? fault : "is not a PL7 address", with_digits(checker, text));
    return !fault && !*end;
}

static AreaKind channel_kind(const pl7_address *address) {
    switch (address->area) {
    case PL7_AREA_INPUT: return AREA_INPUT;
    case PL7_AREA_OUTPUT: return AREA_OUTPUT;
    default: return AREA_MODULE;
    }
}

Area *find_channel_area(Checker *checker, const pl7_address *address, Span span) {
    Area *area = map_find(&checker->areas, address->group);
    if (area)
        return area;
    const bool is_bit = address->type == PL7_BIT || address->is_whole_module;
    area =
        NEW(checker->arena, Area, .span = span, .stride = 1, .type = is_bit ? TYPE_BIT : TYPE_WORD,
            .kind = channel_kind(address),
            .name = arena_string(checker->arena, address->group, strlen(address->group)),
            .is_read_only = address->area == PL7_AREA_MODULE_CONSTANT, .can_have_history = is_bit);
    map_put(checker->arena, &checker->areas, area->name, area);
    PUSH(checker->arena, checker->program->areas, area);
    return area;
}

static Area *find_step_area(Checker *checker, const pl7_address *address, const Node *node) {
    const Chart *chart = checker->program->chart;
    if (!chart) {
        if (is_first_miss(checker, "GRAFCET", 0))
            error_at(checker, node->span, "%s is a step, but the application has no GRAFCET",
                     shown(checker, node));
        return NULL;
    }
    const Graph *graph = address->area == PL7_AREA_MACRO ? &chart->macros : &chart->main;
    if (address->macro != PL7_IN_CHART) {
        const Step *macro = step_at(&chart->macros, address->macro);
        if (!macro) {
            if (!checker->has_lost_step &&
                is_first_miss(checker, chart->macros.area->name, address->macro))
                error_at(checker, node->span, "%s is in the macro-step M%d, which does not exist",
                         shown(checker, node), (int)address->macro);
            return NULL;
        }
        graph = macro->expansion;
    }
    return graph->area;
}

static Area *find_area(Checker *checker, const pl7_address *address, const Node *node) {
    Program *program = checker->program;
    const bool is_bit = address->type == PL7_BIT;
    switch (address->area) {
    case PL7_AREA_INTERNAL: return is_bit ? &program->bits : &program->words;
    case PL7_AREA_CONSTANT: return &program->constants;
    case PL7_AREA_SYSTEM: return is_bit ? &program->system_bits : &program->system_words;
    case PL7_AREA_INPUT:
    case PL7_AREA_OUTPUT:
    case PL7_AREA_MODULE:
    case PL7_AREA_MODULE_CONSTANT: return find_channel_area(checker, address, node->span);
    case PL7_AREA_STEP:
    case PL7_AREA_MACRO: return find_step_area(checker, address, node);
    default: return find_block(checker, address, node->span);
    }
}

Type type_of_address(const pl7_address *address) {
    static const Type TYPES[] = {[PL7_BIT] = TYPE_BIT,
                                 [PL7_BYTE] = TYPE_BYTE,
                                 [PL7_WORD] = TYPE_WORD,
                                 [PL7_DWORD] = TYPE_DWORD,
                                 [PL7_REAL] = TYPE_REAL};
    return TYPES[address->type];
}

Place *check_address(Checker *checker, const Node *node) {
    pl7_address address;
    Area *area = read_address(checker, node, &address) ? find_area(checker, &address, node) : NULL;
    if (!area)
        return NULL;
    Place *place = place_in(checker->code, area, area->block ? 0 : address.number);
    place->rank = (int16_t)address.rank;
    if (address.is_whole_module) {
        place->length = 16;
        place->is_packed = true;
    } else if (!area->block) {
        place->type = type_of_address(&address);
    }
    return place;
}

static void grow(int32_t *size, int32_t needed) {
    *size = needed > *size ? needed : *size;
}

static bool fit_in_module(Checker *checker, const Place *place, Span span) {
    Area *area = place->area;
    const int32_t elements = element_count(place), limit = PL7_LAST_CHANNEL + 1;
    const bool by_rank = place->rank != NO_RANK;
    const int32_t channels = place->first + (by_rank ? 1 : elements);
    const int32_t ranks =
        by_rank ? place->rank + elements * element_step(place) : element_step(place);
    if (channels > limit || ranks > limit) {
        error_at(checker, span, "%s is out of range: channels and ranks go from 0 to 127",
                 quote(checker->diagnostics, span));
        return false;
    }
    const int32_t rounding =
        area->type == TYPE_BIT && !by_rank && !strstr(area->name, ".MOD") ? CHANNEL_ROUNDING : 1;
    grow(&area->count,
         place->index && !by_rank ? limit : (channels + rounding - 1) / rounding * rounding);
    grow(&area->stride, place->index && by_rank ? limit : ranks);
    if (place->length && !by_rank && area->type == TYPE_WORD)
        PUSH(checker->arena, checker->channel_tables, ((Mention){*place, span}));
    return true;
}

void check_channel_tables(Checker *checker) {
    for (size_t rank = 0; rank < checker->channel_tables.count; rank++) {
        const Mention *table = &checker->channel_tables.items[rank];
        if (table->place.area->stride != element_step(&table->place))
            error_at(checker, table->span,
                     "%s runs across channels, but other ranks of that module are used too: name "
                     "the channels one by one",
                     quote(checker->diagnostics, table->span));
    }
}

static bool fit_in_chart(Checker *checker, const Place *place, Span span) {
    Graph *graph = place->area->graph;
    const char *text = quote(checker->diagnostics, span);
    const bool is_one_step = !place->length && !place->index;
    if (is_one_step && !step_at(graph, place->first) &&
        (checker->has_lost_step || !is_first_miss(checker, place->area->name, place->first)))
        return false;
    if (is_one_step && !step_at(graph, place->first))
        error_at(checker, span, "%s is not a step of the chart", text);
    else if (!is_one_step && (place->first < 0 || place->first > MAX_STEP_NUMBER - place->length))
        error_at(checker, span, "%s is not a range of numbered steps", text);
    else if (!is_one_step)
        grow(&place->area->count, place->first + element_count(place));
    else
        return true;
    if (place->index && graph == &checker->program->chart->main)
        grow(&place->area->count, INDEXED_STEPS);
    return !is_one_step && place->first >= 0 && place->first <= MAX_STEP_NUMBER - place->length;
}

static bool fit_in_memory(Checker *checker, const Place *place, Span span) {
    static const char *const SETTINGS[] = {[AREA_BITS] = "NB_INTERNAL_BITS",
                                           [AREA_WORDS] = "NB_INTERNAL_WORDS",
                                           [AREA_CONSTANTS] = "NB_CONSTANT_WORDS"};
    Area *area = place->area;
    const int64_t unit = place->type == TYPE_BYTE ? 1 : type_size(area->type);
    const int64_t end = place->first * unit +
                        (int64_t)type_size(place->type) * (place->length > 0 ? place->length : 1);
    if (area->count == OPEN_LENGTH || end <= (int64_t)area->count * type_size(area->type)) {
        if (area->ends_at_last_named)
            grow(&area->named_count, (int32_t)((end - 1) / type_size(area->type) + 1));
        return true;
    }
    const char *text = quote(checker->diagnostics, span);
    if (area->kind <= AREA_CONSTANTS)
        error_at(checker, span, "%s lies beyond the configured memory: %s is %d", text,
                 SETTINGS[area->kind], (int)area->count);
    else if (area->kind <= AREA_SYSTEM_WORDS)
        error_at(checker, span, "%s does not exist: the last is %s%d", text, area->name,
                 (int)area->count - 1);
    else
        error_at(checker, span, "%s lies beyond %s, which has %d elements", text, area->name,
                 (int)area->count);
    return false;
}

bool fit_in_area(Checker *checker, const Place *place, Span span) {
    if (is_channel_area(place->area))
        return fit_in_module(checker, place, span);
    if (place->area->kind == AREA_STEPS)
        return fit_in_chart(checker, place, span);
    return place->area->block || place->type == TYPE_TEXT || place->type == TYPE_INSTANCE ||
           fit_in_memory(checker, place, span);
}
