/* The predefined blocks: their options, members and instructions. */
#include "check/blocks.h"
#include "check/checker.h"
#include "check/objects.h"
#include "check/options.h"
#include "model/exchange_blocks.h"
#include "support/buffer.h"

#include <pl7/ports.h>

#include <string.h>

static const BlockMember MEMBERS[] = {
    {PL7_AREA_TIMER, "P", TYPE_WORD, .field = "preset", .is_writable = true,
     .meaning = "The preset"},
    {PL7_AREA_TIMER, "V", TYPE_WORD, .getter = "pl7_timer_value",
     .meaning = "The time that has run, in units of TB"},
    {PL7_AREA_TIMER, "Q", TYPE_BIT, .getter = "pl7_timer_expired",
     .meaning = "The output"}, /* lowering turns it round for TOF and TP */
    {PL7_AREA_TIMER7, "P", TYPE_WORD, .field = "preset", .is_writable = true,
     .meaning = "The preset"},
    {PL7_AREA_TIMER7, "V", TYPE_WORD, .getter = "pl7_timer7_value",
     .meaning = "The time that is left, in units of TB"},
    {PL7_AREA_TIMER7, "D", TYPE_BIT, .getter = "pl7_timer7_done", .meaning = "The time is up"},
    {PL7_AREA_TIMER7, "R", TYPE_BIT, .getter = "pl7_timer7_running",
     .meaning = "The timer is running"},
    {PL7_AREA_MONOSTABLE, "P", TYPE_WORD, .field = "preset", .is_writable = true,
     .meaning = "The preset"},
    {PL7_AREA_MONOSTABLE, "V", TYPE_WORD, .getter = "pl7_monostable_value",
     .meaning = "The time that is left, in units of TB"},
    {PL7_AREA_MONOSTABLE, "R", TYPE_BIT, .getter = "pl7_monostable_running",
     .meaning = "The pulse is running"},
    {PL7_AREA_COUNTER, "P", TYPE_WORD, .field = "preset", .is_writable = true,
     .meaning = "The preset"},
    {PL7_AREA_COUNTER, "V", TYPE_WORD, .field = "value", .meaning = "The count"},
    {PL7_AREA_COUNTER, "D", TYPE_BIT, .field = "done", .meaning = "The count is at the preset"},
    {PL7_AREA_COUNTER, "E", TYPE_BIT, .field = "empty", .meaning = "The count went from 0 to 9999"},
    {PL7_AREA_COUNTER, "F", TYPE_BIT, .field = "full", .meaning = "The count went from 9999 to 0"},
    {PL7_AREA_REGISTER, "I", TYPE_WORD, .field = "input", .is_writable = true,
     .meaning = "The word that PUT stores"},
    {PL7_AREA_REGISTER, "O", TYPE_WORD, .field = "output", .is_writable = true,
     .meaning = "The word that GET took out"},
    {PL7_AREA_REGISTER, "E", TYPE_BIT, .getter = "pl7_register_empty",
     .meaning = "The register is empty"},
    {PL7_AREA_REGISTER, "F", TYPE_BIT, .getter = "pl7_register_full",
     .meaning = "The register is full"},
    {PL7_AREA_DRUM, "S", TYPE_WORD, .field = "step", .setter = "pl7_drum_go_to",
     .is_writable = true, .meaning = "The number of the present step"},
    {PL7_AREA_DRUM, "V", TYPE_WORD, .getter = "pl7_drum_value",
     .meaning = "The time in that step, in units of TB"},
    {PL7_AREA_DRUM, "F", TYPE_BIT, .getter = "pl7_drum_full",
     .meaning = "The drum is at its last step"},
    {PL7_AREA_DRUM, "W", TYPE_WORD, .field = "words", .meaning = "The bits of that step"},
};

/* An input is the IL form, which takes the accumulator. */
static const struct {
    pl7_area family;
    bool is_input;
    const char *verb, *function;
} VERBS[] = {
    {PL7_AREA_TIMER, false, "START", "pl7_timer_start"},
    {PL7_AREA_TIMER, false, "DOWN", "pl7_timer_down"},
    {PL7_AREA_TIMER, true, "IN", "pl7_timer_input"},
    {PL7_AREA_TIMER7, false, "START", "pl7_timer7_start"},
    {PL7_AREA_TIMER7, false, "STOP", "pl7_timer7_stop"},
    {PL7_AREA_TIMER7, false, "PRESET", "pl7_timer7_preset"},
    {PL7_AREA_MONOSTABLE, false, "START", "pl7_monostable_start"},
    {PL7_AREA_MONOSTABLE, true, "S", "pl7_monostable_input"},
    {PL7_AREA_COUNTER, false, "RESET", "pl7_counter_reset"},
    {PL7_AREA_COUNTER, false, "PRESET", "pl7_counter_preset"},
    {PL7_AREA_COUNTER, false, "UP", "pl7_counter_up"},
    {PL7_AREA_COUNTER, false, "DOWN", "pl7_counter_down"},
    {PL7_AREA_COUNTER, true, "R", "pl7_counter_reset_input"},
    {PL7_AREA_COUNTER, true, "S", "pl7_counter_preset_input"},
    {PL7_AREA_COUNTER, true, "CU", "pl7_counter_up_input"},
    {PL7_AREA_COUNTER, true, "CD", "pl7_counter_down_input"},
    {PL7_AREA_REGISTER, false, "RESET", "pl7_register_reset"},
    {PL7_AREA_REGISTER, false, "PUT", "pl7_register_put"},
    {PL7_AREA_REGISTER, false, "GET", "pl7_register_get"},
    {PL7_AREA_REGISTER, true, "R", "pl7_register_reset_input"},
    {PL7_AREA_REGISTER, true, "I", "pl7_register_put_input"},
    {PL7_AREA_REGISTER, true, "O", "pl7_register_get_input"},
    {PL7_AREA_DRUM, false, "RESET", "pl7_drum_reset"},
    {PL7_AREA_DRUM, false, "UP", "pl7_drum_up"},
    {PL7_AREA_DRUM, true, "R", "pl7_drum_reset_input"},
    {PL7_AREA_DRUM, true, "U", "pl7_drum_up_input"},
    {PL7_AREA_MESSAGE, true, "R", "pl7_message_reset_input"},
    {PL7_AREA_READ_VAR, true, "EXECUTE", "pl7_read_var_execute"},
    {PL7_AREA_READ_VAR, true, "ABORT", "pl7_requester_abort"},
    {PL7_AREA_WRITE_VAR, true, "EXECUTE", "pl7_write_var_execute"},
    {PL7_AREA_WRITE_VAR, true, "ABORT", "pl7_requester_abort"},
    {PL7_AREA_WRITE_READ_VAR, true, "EXECUTE", "pl7_write_read_var_execute"},
    {PL7_AREA_WRITE_READ_VAR, true, "ABORT", "pl7_requester_abort"},
};

static bool start_exchange_block(Checker *checker, Block *block, int32_t number, Span span) {
    const char *name = quote(checker->diagnostics, span);
    if (!checker->dialect->units.has_ports) {
        error_at(checker, span, "%s is a block of the M221: build with --dialect=m221", name);
        return false;
    }
    if (block->family == PL7_AREA_MESSAGE && (number < PL7_SL1 || number > PL7_PORTS)) {
        error_at(checker, span, "%s does not exist: the ports are 1, 2 and 3", name);
        return false;
    }
    block->settings[0] = number;
    for (int32_t rank = 0; exchange_member(block, rank)->member.is_writable; rank++)
        block->settings[rank] = exchange_member(block, rank)->usual;
    if (!checker->program->exchange_at.start)
        checker->program->exchange_at = span;
    return true;
}

static void configure_exchange_block(Checker *checker, Block *block, const Node *options,
                                     Span span) {
    const char *names[MOST_SETTINGS + 1] = {NULL};
    const Node *values[MOST_SETTINGS];
    if (block->family == PL7_AREA_MESSAGE) {
        error_at(checker, span, "%%MSG has no options");
        return;
    }
    for (int32_t rank = 0; exchange_member(block, rank)->member.is_writable; rank++)
        names[rank] = exchange_member(block, rank)->member.name;
    read_options(checker, options, names, values);
    for (int32_t rank = 0; names[rank]; rank++) {
        const ExchangeMember *setting = exchange_member(block, rank);
        read_number(checker, values[rank], setting->least, setting->most, &block->settings[rank]);
    }
}

Area *find_block(Checker *checker, const pl7_address *address, Span span) {
    Area *area = map_find(&checker->areas, address->group);
    if (area)
        return area;
    Block *block = NEW(checker->arena, Block, .family = address->area);
    if (is_exchange_block(block) && !start_exchange_block(checker, block, address->number, span))
        return NULL;
    block->options[BLOCK_BASE] = PL7_DEFAULT_BASE;
    block->options[BLOCK_PRESET] = PL7_MAX_PRESET;
    block->options[BLOCK_LENGTH] =
        address->area == PL7_AREA_DRUM ? PL7_DRUM_STEPS : PL7_DEFAULT_REGISTER_LENGTH;
    area = NEW(checker->arena, Area, .kind = AREA_BLOCK, .type = TYPE_BLOCK, .span = span,
               .count = 1, .block = block,
               .name = arena_string(checker->arena, address->group, strlen(address->group)));
    map_put(checker->arena, &checker->areas, area->name, area);
    PUSH(checker->arena, checker->program->areas, area);
    return area;
}

static const Node *list_elements(Checker *checker, const Node *list, const char *option) {
    if (!list || (list->kind == NODE_LIST && node_count(list->left) <= PL7_DRUM_STEPS))
        return list ? list->left : NULL;
    error_at(checker, list->span, "%s takes a list in brackets, of at most 16 elements", option);
    return NULL;
}

static void configure_drum(Checker *checker, Block *block, const Node *bits, const Node *steps) {
    FOR_EACH (const Node, node, list_elements(checker, bits, "BITS")) {
        const Place *place = check_target(checker, node, ACCESS_WRITE);
        if (place && ((place->area->kind != AREA_BITS && place->area->kind != AREA_OUTPUT) ||
                      place->type != TYPE_BIT || place->length || place->index))
            error_at(checker, node->span, "a drum drives %%Q and %%M bits, and %s is neither",
                     shown(checker, node));
        else if (place)
            PUSH(checker->arena, block->bits, arena_copy(checker->arena, place, sizeof *place));
    }
    int32_t count = 0;
    FOR_EACH (const Node, node, list_elements(checker, steps, "STEPS")) {
        int32_t pattern = 0;
        read_number(checker, node, INT16_MIN, UINT16_MAX, &pattern);
        block->steps[count++] = (int16_t)pattern;
        block->options[BLOCK_LENGTH] = count;
    }
}

static void read_base(Checker *checker, const Node *node, int32_t *base) {
    int32_t value = 0;
    if (!read_duration(checker, node, 0, INT32_MAX, &value))
        return;
    if (value == 1 || value == 10 || value == 100 || value == 1000 || value == 60000)
        *base = value;
    else
        error_at(checker, node->span, "%s is not a time base: TB is 1ms, 10ms, 100ms, 1s or 1mn",
                 shown(checker, node));
}

void configure_block(Checker *checker, Block *block, const Declaration *declaration, Span span) {
    static const char *const OPTIONS[][6] = {{"MODE", "TB", "P", "MODIF", NULL},
                                             {"TB", "P", "MODIF", NULL},
                                             {"TB", "P", "MODIF", NULL},
                                             {"P", "MODIF", NULL},
                                             {"MODE", "LEN", NULL},
                                             {"TB", "BITS", "STEPS", "LEN", NULL}};
    static const char *const TIMER_MODES[] = {"TON", "TOF", "TP", NULL}, *const REGISTER_MODES[] = {
                                                                             "LIFO", "FIFO", NULL};
    static const char *const MODIF_CHOICES[] = {"Y", "N", NULL};
    if (block->configured_at.start) {
        error_at(checker, span, "this block is already configured on %s",
                 line_phrase(checker->diagnostics, block->configured_at, span));
        return;
    }
    block->configured_at = span;
    if (is_exchange_block(block)) {
        configure_exchange_block(checker, block, declaration->options, span);
        return;
    }
    const char *const *names = OPTIONS[block->family - PL7_AREA_TIMER];
    const Node *values[7] = {NULL},
               **value = values + 1; /* rank -1 is an option that the block lacks */
    read_options(checker, declaration->options, names, value);
    const bool is_drum = block->family == PL7_AREA_DRUM;
    const Node *length = value[name_rank("LEN", names)], *steps = value[name_rank("STEPS", names)];
    read_choice(checker, value[name_rank("MODE", names)],
                block->family == PL7_AREA_TIMER ? TIMER_MODES : REGISTER_MODES,
                &block->options[BLOCK_MODE]);
    read_base(checker, value[name_rank("TB", names)], &block->options[BLOCK_BASE]);
    block->has_preset |= read_number(checker, value[name_rank("P", names)], 0, PL7_MAX_PRESET,
                                     &block->options[BLOCK_PRESET]);
    read_choice(checker, value[name_rank("MODIF", names)], MODIF_CHOICES,
                &block->options[BLOCK_IS_LOCKED]);
    configure_drum(checker, block, value[name_rank("BITS", names)], steps);
    const int32_t listed = steps ? block->options[BLOCK_LENGTH] : 0;
    const int32_t capacity = is_drum ? PL7_DRUM_STEPS : PL7_REGISTER_WORDS;
    read_number(checker, length, listed ? listed : 1, listed ? listed : capacity,
                &block->options[BLOCK_LENGTH]);
}

/* The bits of a drum are written by whichever task moves it. */
static void note_drum_bits(Checker *checker, const Block *block, Span span) {
    for (size_t rank = 0; rank < block->bits.count; rank++)
        note_access(checker, block->bits.items[rank], span, ACCESS_WRITE);
}

const BlockMember *block_member_at(const Block *block, int32_t rank) {
    const ExchangeMember *row = exchange_member(block, rank);
    for (const BlockMember *member = MEMBERS; member < MEMBERS + LENGTH_OF(MEMBERS); member++)
        if (member->family == block->family && rank-- == 0)
            return member;
    return row ? &row->member : NULL;
}

bool is_step_pattern(const BlockMember *member) {
    return strcmp(member->name, "W") == 0;
}

const BlockMember *find_block_member(const Block *block, const char *name) {
    const int32_t step = number_after(name, "W");
    const BlockMember *member;
    for (int32_t rank = 0; (member = block_member_at(block, rank)); rank++)
        if (is_step_pattern(member) ? step >= 0 && step < PL7_DRUM_STEPS
                                    : same_name(name, member->name))
            break;
    return member;
}

Place *select_block_member(Checker *checker, Place *place, const char *name, const Node *node) {
    const Block *block = place->area->block;
    const BlockMember *member = find_block_member(block, name);
    if (member) {
        place->member = member;
        place->type = member->type;
        place->first = is_step_pattern(member) ? number_after(name, "W") : 0;
        return place;
    }
    Buffer known = {0};
    for (int32_t rank = 0; (member = block_member_at(block, rank)); rank++)
        putf(&known, "%s%s", rank ? ", " : "",
             is_step_pattern(member) ? "W0 to W15" : member->name);
    error_at(checker, node->span, "%s.%s does not exist: the members of that block are %s",
             place->area->name, name, known.text);
    buffer_free(&known);
    return NULL;
}

bool is_block_verb(const char *verb, bool is_input) {
    for (size_t row = 0; row < LENGTH_OF(VERBS); row++)
        if (VERBS[row].is_input == is_input && same_name(verb, VERBS[row].verb))
            return true;
    return false;
}

void note_block_run(Checker *checker, const Place *place, Span span) {
    Block *block = place->area->block;
    if (!block->run_at.start)
        block->run_at = span;
    note_access(checker, place, span, ACCESS_UPDATE);
    note_drum_bits(checker, block, span);
}

/* An exchange reads words and writes %MSG, none of which it is given. */
static Effect effect_of(const Block *block) {
    return is_exchange_block(block) ? EFFECT_MEMORY : EFFECT_FLAGS;
}

static Stmt *give_block(Arena *arena, const char *function, Area *block, Span span) {
    return evaluation(arena, span,
                      call(arena, function, TYPE_NONE, effect_of(block->block),
                           reference(arena, place_in(arena, block, 0), PASS_IN_OUT), NULL));
}

static Stmt *run_series7_timer(Arena *arena, Area *timer, Expr *enable, Expr *control, Span span) {
    Stmt *enabled =
        conditional(arena, span, control, give_block(arena, "pl7_timer7_start", timer, span));
    enabled->otherwise = give_block(arena, "pl7_timer7_stop", timer, span);
    Stmt *run = conditional(arena, span, enable, enabled);
    run->otherwise = give_block(arena, "pl7_timer7_preset", timer, span);
    return run;
}

Stmt *run_block(Arena *arena, Area *block, Expr *const *inputs, Span span) {
    const Pinout *pinout = pinout_of(block);
    if (!pinout->function)
        return run_series7_timer(arena, block, inputs[0], inputs[1], span);
    Stmt *run = give_block(arena, pinout->function, block, span);
    Expr *last = run->value->arguments;
    for (int pin = 0; pinout->inputs[pin]; pin++)
        last = last->next = inputs[pin];
    return run;
}

Stmt *operate_block(Checker *checker, Place *place, const char *verb, bool is_input, Span span) {
    const Block *block = place->area->block;
    Buffer known = {0};
    for (size_t row = 0; row < LENGTH_OF(VERBS); row++) {
        if (VERBS[row].family != block->family || VERBS[row].is_input != is_input)
            continue;
        if (same_name(verb, VERBS[row].verb)) {
            buffer_free(&known);
            note_block_run(checker, place, span);
            Expr *input = is_input ? accumulator(checker->code) : NULL;
            return evaluation(checker->code, span,
                              call(checker->code, VERBS[row].function, TYPE_NONE, effect_of(block),
                                   reference(checker->code, place, PASS_IN_OUT), input, NULL));
        }
        putf(&known, "%s%s", known.length ? ", " : "", VERBS[row].verb);
    }
    error_at(checker, span, "%s does not apply to %s, which takes %s", verb, place->area->name,
             known.length ? known.text : "[START], [STOP] and [PRESET] in brackets");
    buffer_free(&known);
    return NULL;
}
