/* What the search may set, and how a move is made and judged. */
#include "host/commands/lulls.h"
#include "host/commands/values.h"
#include "host/commands/watched.h"
#include "host/explore/search.h"
#include "host/realtime/clock.h"

#include <stdlib.h>
#include <string.h>

enum { CYCLES_BETWEEN_CLOCKS = 1024, WIDEST_FLOAT = 1000000 };

static pl7_search *const search = &pl7_explorer;

static int32_t element_of(const pl7_lever *lever) {
    return lever->rank < 0 ? 0 : lever->rank;
}

static const uint8_t *place_of(const pl7_lever *lever) {
    return pl7_element(&lever->object, lever->object.hidden.data, element_of(lever));
}

/* The first to claim an object keeps it, so `vary` comes first. One bit does not claim its word. */
static void add_lever(pl7_lever lever) {
    for (const pl7_lever *other = search->levers; other < search->levers + search->lever_count;
         other++)
        if (place_of(other) == place_of(&lever) &&
            (other->object.type != PL7_BIT ||
             (lever.object.type == PL7_BIT && other->object.hidden.bit == lever.object.hidden.bit)))
            return;
    if (search->lever_count == UINT16_MAX)
        return;
    search->levers = pl7_grow(search->levers, (search->lever_count + 1) * sizeof lever);
    search->levers[search->lever_count++] = lever;
}

static void add_input(pl7_span name, const pl7_object *object, int32_t rank) {
    const pl7_type type = object->type;
    pl7_lever lever = {name, *object, rank, 0, 1};
    if (type == PL7_REAL)
        lever.high = WIDEST_FLOAT;
    else if (type != PL7_BIT)
        lever.high = type == PL7_WORD ? INT16_MAX : INT32_MAX;
    if (type != PL7_BIT)
        lever.low = -lever.high - 1;
    if (!pl7_is_forced(object, element_of(&lever)))
        add_lever(lever);
}

/* A broken module is no move of the operator's, unless `vary` says so. */
static bool is_fault_bit(const pl7_object *object) {
    for (const pl7_fault_bits *bits = pl7_program.fault_bits; bits && bits->count; bits++)
        if ((uintptr_t)object->hidden.wire - (uintptr_t)(pl7_program.input_wires + bits->offset) <
            bits->count)
            return true;
    return false;
}

static void add_if_input(pl7_span name, const pl7_object *object) {
    if (!name.length || object->hidden.access != PL7_ACCESS_INPUT || is_fault_bit(object))
        return;
    for (int32_t rank = 0; rank < object->count; rank++)
        add_input(name, object, object->hidden.is_table ? rank : -1);
}

/* A program that forgets a guard's input altogether must not pass the rule about it. */
static void add_inputs_of(const pl7_formula *formula) {
    for (const pl7_condition *test = formula->tests; test < formula->tests + formula->test_count;
         test++) {
        if (!test->is_state)
            add_if_input(test->name, &test->object);
        if (test->has_other)
            add_if_input(test->values, &test->other);
    }
}

static void add_unlisted_inputs(void) {
    pl7_object object;
    for (const char *name = pl7_program_outline.indexed_inputs; *name; name += strlen(name) + 1)
        if (pl7_find(name, &object))
            add_if_input((pl7_span){name, strlen(name)}, &object);
    for (const pl7_rule *rule = search->session->rules; rule; rule = rule->next)
        add_inputs_of(&rule->formula);
}

static bool is_free_bit(const pl7_lever *lever) {
    return lever->object.type == PL7_BIT && lever->low < lever->high;
}

void pl7_find_levers(void) {
    for (const pl7_rule *rule = search->session->rules; rule; rule = rule->next) {
        const pl7_condition *bounds = rule->formula.tests;
        for (int32_t rank = 0; rule->kind == PL7_VARIED && rank < bounds->object.count; rank++)
            add_lever((pl7_lever){bounds->name, bounds->object,
                                  bounds->object.hidden.is_table ? rank : -1, bounds[0].number,
                                  bounds[1].number});
    }
    size_t count;
    pl7_watched *all = pl7_list_watched(&count);
    for (size_t rank = 0; rank < count; rank++)
        if (all[rank].object.hidden.access == PL7_ACCESS_INPUT && !is_fault_bit(&all[rank].object))
            add_input((pl7_span){all[rank].name, strlen(all[rank].name)}, &all[rank].object,
                      all[rank].rank);
    free(all);
    add_unlisted_inputs();
    for (uint32_t rank = 0; rank < search->lever_count; rank++) {
        const pl7_lever lever = search->levers[rank];
        if (is_free_bit(&lever)) {
            search->levers[rank] = search->levers[search->bit_count];
            search->levers[search->bit_count++] = lever;
        }
    }
}

double pl7_lever_value(const pl7_lever *lever) {
    pl7_object side = lever->object;
    if (side.hidden.access == PL7_ACCESS_INPUT)
        side.hidden.data = side.hidden.wire;
    return pl7_as_number(side.type, pl7_get_image(&side, element_of(lever)));
}

void pl7_watch_cycle(uint32_t task) {
    (void)task;
    if (search->verdict)
        return;
    search->broken = NULL;
    for (const pl7_rule *rule = search->session->rules; rule; rule = rule->next) {
        if (rule->kind == PL7_VARIED || pl7_is_kept(rule))
            continue;
        if (rule->kind == PL7_ASSUMED)
            search->verdict = PL7_IS_RULED_OUT;
        else if (!search->broken)
            search->broken = rule;
    }
    if (!search->verdict && (search->broken || pl7_core.mode == PL7_HALT))
        search->verdict = PL7_IS_FAULT;
    if (!search->verdict)
        pl7_note_steps();
    if (!search->verdict && ++search->cycles % CYCLES_BETWEEN_CLOCKS == 0 &&
        pl7_monotonic_nanoseconds() > search->deadline)
        search->verdict = PL7_IS_RULED_OUT;
    search->session->is_cut_short = search->verdict;
}

static void pass_time(pl7_time duration) {
    pl7_session *session = search->session;
    session->is_cut_short = search->verdict;
    search->cycles += pl7_run_cycles(session, session->now += duration);
    session->is_cut_short = false;
}

/* A short wait is written as `scan N`, and a longer one as `run`. */
static void wait_scans(int32_t scans) {
    if (scans >= PL7_COUNTED_SCANS)
        pass_time((pl7_time)scans * search->period);
    else
        while (scans--)
            pass_time(pl7_mast_period());
}

void pl7_make_move(pl7_move move) {
    if (move.verb == PL7_MOVE_WAIT) {
        wait_scans(move.value);
        return;
    }
    const pl7_lever *lever = &search->levers[move.lever];
    if (move.verb == PL7_MOVE_SET)
        pl7_set_bits(&lever->object, element_of(lever), move.value);
    for (int32_t half = 0; move.verb == PL7_MOVE_PULSE && half < 2 * move.value && !search->verdict;
         half++) {
        pl7_set_bits(&lever->object, element_of(lever), half % 2 == 0);
        wait_scans(1);
    }
}
