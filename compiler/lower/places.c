/* Lowers loads and stores: indexes, extracted bits, histories, steps and the members of blocks. */
#include "lower/lowerer.h"

static Place *copy_of(Lowerer *lowerer, const Place *place) {
    return arena_copy(lowerer->arena, place, sizeof *place);
}

static Expr *number(Lowerer *lowerer, int64_t value) {
    return constant(lowerer->arena, TYPE_DWORD, value);
}

static bool is_indirect(const Lowerer *lowerer, const Place *place) {
    return lowered_area(lowerer->lowered, place->area)->is_indirect;
}

bool is_flag_object(const Lowered *lowered, const Place *place) {
    if (lowered_area(lowered, place->area)->may_be_flag)
        return true;
    if (place->area->kind == AREA_SYSTEM_BITS)
        return place->first >= PL7_S_STRING_FAULT && place->first <= PL7_S_BAD_INDEX;
    return place->area->kind == AREA_SYSTEM_WORDS && place->first <= PL7_SW_FLOAT_FAULTS &&
           end_byte(place) > 2 * PL7_SW_FLOAT_FAULTS;
}

static void settle_overflow(Lowerer *lowerer, const Place *place) {
    if (lowered_area(lowerer->lowered, place->area)->may_be_flag ||
        (place->area->kind == AREA_SYSTEM_BITS && place->first == PL7_S_OVERFLOW))
        emit(lowerer, STMT_FLUSH);
}

void check_index(Lowerer *lowerer, Place *place) {
    if (!place->index || place->is_lowered)
        return;
    const Area *area = place->area;
    const bool by_rank = is_channel_area(area) && place->rank != NO_RANK;
    const int32_t step = is_channel_area(area) && !by_rank ? 1 : element_step(place);
    const int32_t first = by_rank ? place->rank : place->first, elements = element_count(place);
    const int32_t per_element = place->type == TYPE_BYTE ? type_size(area->type) : 1;
    const int32_t count = area->ends_at_last_named ? area->named_count : area->count;
    const int32_t size = by_rank ? area->stride : count * per_element;
    Expr *lowest = number(lowerer, -(first / step));
    if (area->count == OPEN_LENGTH) {
        Expr *length = NEW(lowerer->arena, Expr, .kind = EXPR_LENGTH, .type = TYPE_DWORD,
                           .place = place_in(lowerer->arena, place->area, 0));
        lowest->next = binary(lowerer->arena, OP_SUBTRACT, TYPE_DWORD, length, number(lowerer, 1));
        lowest->next->is_unchecked = true;
    } else {
        lowest->next = number(lowerer, (size - first) / step - elements);
    }
    Place *index = new_temporary(lowerer->arena, TYPE_DWORD);
    Expr *value = lower_expression(lowerer, place->index);
    emit_statement(lowerer, assignment(lowerer->arena, lowerer->span, index, value));
    Stmt *check = emit(lowerer, STMT_CHECK_INDEX);
    check->target = index;
    check->value = lowest;
    check->subject = place;
    place->index = load(lowerer->arena, index);
    place->is_lowered = true;
}

static Expr *slot_number(Lowerer *lowerer, const Place *place) {
    Expr *slot = number(lowerer, slot_of(lowerer->lowered, place));
    if (place->index) {
        slot = binary(lowerer->arena, OP_ADD, TYPE_DWORD, slot, again(lowerer, place->index));
        slot->is_unchecked = true;
    }
    return slot;
}

void update_step_times(Lowerer *lowerer, const Place *table) {
    emit(lowerer, STMT_EVALUATE)->value =
        call(lowerer->arena, "pl7_chart_update_times", TYPE_NONE, EFFECT_FLAGS,
             slot_number(lowerer, table), number(lowerer, table->length), NULL);
}

static Expr *block_of(Lowerer *lowerer, const Place *place) {
    return reference(lowerer->arena, place_in(lowerer->arena, place->area, 0), PASS_IN_OUT);
}

bool needs_indirection(const Lowered *lowered, const Place *place) {
    return place->bit != NO_BIT || place->is_packed ||
           lowered_area(lowered, place->area)->is_indirect ||
           (place->member && place->member->setter);
}

Expr *indirection_to(Lowerer *lowerer, Place *place) {
    Arena *arena = lowerer->arena;
    if (place->bit != NO_BIT) {
        Place *word = copy_of(lowerer, place);
        word->bit = NO_BIT;
        return call(arena, "pl7_refer_to_bit_of", TYPE_NONE, EFFECT_NONE,
                    indirection_to(lowerer, word), number(lowerer, place->bit), NULL);
    }
    if (is_indirect(lowerer, place))
        return load(arena, place);
    if (place->member && place->member->setter)
        return call(arena, "pl7_refer_to_drum_step", TYPE_NONE, EFFECT_NONE,
                    block_of(lowerer, place), NULL);
    Expr *address = reference(arena, place, place->is_packed ? PASS_TABLE_OUT : PASS_IN_OUT);
    address->with_history = place->type == TYPE_BIT;
    const char *maker = address->with_history ? "pl7_refer_to_bit" : "pl7_refer_to_word";
    return call(arena, place->is_packed ? "pl7_refer_to_packed_bits" : maker, TYPE_NONE,
                EFFECT_NONE, address, NULL);
}

Expr *lower_load(Lowerer *lowerer, Place *place, Type type) {
    Arena *arena = lowerer->arena;
    check_index(lowerer, place);
    settle_overflow(lowerer, place);
    if (is_indirect(lowerer, place))
        return call(arena, type == TYPE_BIT ? "pl7_read_bit_through" : "pl7_read_through", type,
                    EFFECT_NONE, indirection_to(lowerer, place), NULL);
    if (place->bit != NO_BIT) {
        Place *word = copy_of(lowerer, place);
        word->bit = NO_BIT;
        return call(arena, "pl7_bit_of", TYPE_BIT, EFFECT_NONE,
                    lower_load(lowerer, word, TYPE_WORD), number(lowerer, place->bit), NULL);
    }
    if (place->length) {
        Expr *packed = call(arena, "pl7_pack_bits", TYPE_DWORD, EFFECT_NONE,
                            reference(arena, place, PASS_TABLE), NULL);
        return type == TYPE_DWORD ? packed : unary(arena, OP_CAST, type, packed);
    }
    if (place->member && place->member->getter) {
        const Block *block = place->area->block;
        const bool is_inverse = block->family == PL7_AREA_TIMER && place->type == TYPE_BIT &&
                                block->options[BLOCK_MODE] != PL7_TON;
        return call(arena, is_inverse ? "pl7_timer_pending" : place->member->getter, type,
                    EFFECT_NONE, block_of(lowerer, place), NULL);
    }
    if (place->area->kind == AREA_STEPS && place->type == TYPE_WORD)
        return call(arena, "pl7_chart_time", TYPE_WORD, EFFECT_NONE, slot_number(lowerer, place),
                    NULL);
    return type == TYPE_TEXT ? reference(arena, place, PASS_VALUE) : load(arena, place);
}

Place *history_of(Lowerer *lowerer, const Place *place) {
    Place *history = copy_of(lowerer, place);
    history->is_history = true;
    return history;
}

void finish_write(Lowerer *lowerer, const Place *place) {
    const Area *area = place->area;
    const bool can_be_forced =
        area->kind == AREA_BITS || area->kind == AREA_OUTPUT || area->kind == AREA_REFERENCE;
    if (lowerer->options.holds_forces && can_be_forced &&
        (place->type == TYPE_BIT || is_indirect(lowerer, place)))
        emit(lowerer, STMT_EVALUATE)->value =
            call(lowerer->arena, "pl7_hold_forced_bits", TYPE_NONE, EFFECT_MEMORY, NULL);
    Routine *write_bits = lowered_area(lowerer->lowered, area)->write_bits;
    if (write_bits)
        emit(lowerer, STMT_INVOKE)->routine = write_bits;
}

/* The function that stores to `place`, with its arguments, or null if an assignment does. */
static Expr *storing_call(Lowerer *lowerer, Place *place, Expr *value) {
    Arena *arena = lowerer->arena;
    if (is_indirect(lowerer, place))
        return call(arena, "pl7_write_through", TYPE_NONE, EFFECT_FLAGS,
                    indirection_to(lowerer, place), value, NULL);
    if (place->member && place->member->setter)
        return call(arena, place->member->setter, TYPE_NONE, EFFECT_FLAGS, block_of(lowerer, place),
                    value, NULL);
    if (place->area->kind == AREA_STEPS)
        return call(arena, lowerer->program->dialect->chart.engine->set, TYPE_NONE, EFFECT_FLAGS,
                    slot_number(lowerer, place), value, NULL);
    if (!place->length && (place->area->kind != AREA_REFERENCE || place->type != TYPE_BIT))
        return NULL;
    Expr *bits = reference(arena, place, place->length ? PASS_TABLE_OUT : PASS_IN_OUT);
    bits->with_history = true;
    if (place->length)
        return call(arena, "pl7_unpack_bits", TYPE_NONE, EFFECT_FLAGS, bits,
                    unary(arena, OP_ZERO_EXTEND, TYPE_DWORD, value), NULL);
    return call(arena, "pl7_write_referenced_bit", TYPE_NONE, EFFECT_FLAGS, bits, value, NULL);
}

void store(Lowerer *lowerer, Place *place, Expr *value) {
    Arena *arena = lowerer->arena;
    check_index(lowerer, place);
    if (place->bit != NO_BIT && !is_indirect(lowerer, place)) {
        Place *word = copy_of(lowerer, place);
        word->bit = NO_BIT;
        store(lowerer, word,
              call(arena, "pl7_with_bit", TYPE_WORD, EFFECT_NONE,
                   lower_load(lowerer, word, TYPE_WORD), number(lowerer, place->bit), value, NULL));
        return;
    }
    settle_overflow(lowerer, place);
    Expr *storing = storing_call(lowerer, place, value);
    if (storing) {
        emit(lowerer, STMT_EVALUATE)->value = storing;
    } else {
        if (keeps_history(place)) {
            value = hold(lowerer, value);
            emit_statement(lowerer, assignment(arena, lowerer->span, history_of(lowerer, place),
                                               load(arena, place)));
        }
        emit_statement(lowerer, assignment(arena, lowerer->span, place, value));
    }
    finish_write(lowerer, place);
}

static void lower_drum(Lowerer *lowerer, Area *drum) {
    Arena *arena = lowerer->arena;
    const Block *block = drum->block;
    const Place *place = place_in(arena, drum, 0);
    lowerer->span = block->configured_at;
    lowerer->out = (StmtList){0};
    Expr *pattern = hold(lowerer, call(arena, "pl7_drum_pattern", TYPE_WORD, EFFECT_NONE,
                                       block_of(lowerer, place), NULL));
    for (size_t rank = 0; rank < block->bits.count; rank++)
        store(lowerer, block->bits.items[rank],
              call(arena, "pl7_bit_of", TYPE_BIT, EFFECT_NONE, again(lowerer, pattern),
                   number(lowerer, (int64_t)rank), NULL));
    Routine *routine = NOTE(arena, lowerer->lowered->areas, drum)->write_bits =
        generated_routine(lowerer, drum->name, lowerer->span, NULL);
    routine->body = conditional(
        arena, lowerer->span,
        call(arena, "pl7_drum_take_move", TYPE_BIT, EFFECT_FLAGS, block_of(lowerer, place), NULL),
        lowerer->out.first);
}

void lower_drums(Lowerer *lowerer) {
    Program *program = lowerer->program;
    StmtList calls = {0};
    for (size_t rank = 0; rank < program->areas.count; rank++) {
        Area *area = program->areas.items[rank];
        if (!area->block || area->block->family != PL7_AREA_DRUM)
            continue;
        lower_drum(lowerer, area);
        add_statements(&calls, NEW(lowerer->arena, Stmt, .kind = STMT_INVOKE,
                                   .routine = lowered_area(lowerer->lowered, area)->write_bits));
    }
    if (calls.first) {
        lowerer->lowered->update_drums = generated_routine(lowerer, "drums", (Span){0}, NULL);
        lowerer->lowered->update_drums->body = calls.first;
    }
}
