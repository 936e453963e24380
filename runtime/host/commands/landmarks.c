/* Copies and compares what scans can change, and moves it through time. */
#include "host/commands/landmarks.h"
#include "host/commands/horizon.h"

#include <pl7/pc3000.h>

#include <stdlib.h>
#include <string.h>

typedef struct Region {
    const void *live;
    size_t size;
} Region;

typedef struct Offsets {
    uint32_t *items;
    size_t count;
} Offsets;

/* The first region starts the memory and has all the blocks and steps. So they are at the same
 * offsets in a landmark's bytes. An empty one ends the list. The wires are left out: no scan
 * changes an input's, and an output's only follow the memory. */
static Region *regions;
static size_t region_count, total_size;
static Offsets stamps, holds;
static size_t block_stamp_count; /* those of the steps follow, and lie side by side */

static void add_region(const void *live, size_t size) {
    if (size)
        regions[region_count++] = (Region){live, size};
    total_size += size;
}

static void add_offset(Offsets *list, size_t offset) {
    list->items[list->count++] = (uint32_t)offset;
}

static void list_blocks(void) {
    static const uint16_t HOLDS[] = {[PL7_ENTRY_COUNTER] = offsetof(pl7_counter, hold),
                                     [PL7_ENTRY_REGISTER] = offsetof(pl7_register, hold),
                                     [PL7_ENTRY_DRUM] = offsetof(pl7_drum, hold)};
    for (uint32_t rank = 0; rank < pl7_program.entry_count; rank++) {
        const pl7_entry *entry = &pl7_program.entries[rank];
        if (pl7_has_deadline(entry) || entry->kind == PL7_ENTRY_DRUM)
            add_offset(&stamps, entry->offset);
        if (entry->kind < sizeof HOLDS / sizeof *HOLDS && HOLDS[entry->kind])
            add_offset(&holds, entry->offset + HOLDS[entry->kind]);
    }
}

static bool list_state(void) {
    enum { LOG_AND_WORK = 2 };
    const pl7_outline *outline = &pl7_program_outline;
    const pl7_chart *chart = outline->chart;
    const size_t slots = chart ? chart->slot_count : 0, entries = pl7_program.entry_count;
    const size_t most_regions = outline->changing_count + LOG_AND_WORK + 1;
    regions = calloc(1, most_regions * sizeof *regions + (2 * entries + slots) * sizeof(uint32_t));
    if (!regions)
        return false;
    holds.items = (uint32_t *)(regions + most_regions);
    stamps.items = holds.items + entries;
    for (uint32_t rank = 0; rank < outline->changing_count; rank++)
        add_region(pl7_program.memory + outline->changing[rank].offset,
                   outline->changing[rank].size);
    if (pl7_program.error_log)
        add_region(pl7_program.error_log, sizeof *pl7_program.error_log);
    if (chart && chart->work) /* the actions that are still owed */
        add_region(chart->work, slots * sizeof *chart->work);
    list_blocks();
    block_stamp_count = stamps.count;
    for (size_t slot = 0; slot < slots; slot++)
        add_offset(&stamps, (size_t)((uint8_t *)&chart->since[slot] - pl7_program.memory));
    return true;
}

size_t pl7_landmark_size(void) {
    return sizeof(pl7_landmark) + total_size;
}

/* Unsigned, since a restored one may be anything. */
PL7_INLINE uint64_t *stamp_in(uint8_t *memory, size_t rank) {
    return (uint64_t *)(void *)(memory + stamps.items[rank]);
}

static void move_stamps(const pl7_landmark *mark, uint8_t *memory, pl7_time time) {
    for (size_t rank = 0; mark->may_have_moved && rank < stamps.count; rank++)
        if (mark->has_moved[rank])
            *stamp_in(memory, rank) += (uint64_t)time;
}

static void note_time(pl7_landmark *mark) {
    mark->time = pl7_now;
    mark->scans = pl7_core.scans;
    memcpy(mark->due, pl7_core.due, sizeof mark->due);
}

static bool make_room(pl7_landmark *mark) {
    const pl7_drifts *drifts = pl7_program_outline.drifts;
    if (!regions && !list_state())
        return false;
    const size_t courses_at = (total_size / sizeof(pl7_course) + 1) * sizeof(pl7_course),
                 moves_at = courses_at + (drifts ? drifts->count : 0) * sizeof(pl7_course);
    if (!(mark->bytes = calloc(1, moves_at + stamps.count * sizeof *mark->has_moved)))
        return false;
    mark->engine = drifts ? drifts->engine : NULL;
    mark->drifting.courses = (pl7_course *)(void *)(mark->bytes + courses_at);
    mark->has_moved = (bool *)(mark->bytes + moves_at);
    return true;
}

/* In code that is built to be small, memcpy becomes an instruction that is slow to start. */
static __attribute__((noinline)) void copy_quickly(void *copy, const void *live, size_t size) {
    memmove(copy, live, size);
}

bool pl7_set_landmark(pl7_landmark *mark) {
    if (!mark->bytes && !make_room(mark))
        return false;
    uint8_t *copy = mark->bytes;
    for (const Region *region = regions; region->size; copy += region++->size)
        copy_quickly(copy, region->live, region->size);
    copy_quickly(&mark->system, &pl7_system, sizeof pl7_system);
    copy_quickly(&mark->core, &pl7_core, sizeof pl7_core);
    note_time(mark);
    if (mark->engine)
        mark->engine->begin(&mark->drifting);
    return true;
}

bool pl7_is_in_phase(const pl7_landmark *mark) {
    for (int task = PL7_MAST; task < PL7_FIRST_EVENT; task++)
        if (mark->due[task] != PL7_NEVER &&
            pl7_core.due[task] - mark->due[task] != pl7_now - mark->time)
            return false;
    return true;
}

static bool is_same(const void *copy, const void *live, size_t size) {
    return memcmp(copy, live, size) == 0;
}

static bool are_steps_still(const pl7_landmark *mark) {
    return stamps.count > block_stamp_count && !mark->may_have_moved &&
           is_same(stamp_in(mark->bytes, block_stamp_count),
                   stamp_in(pl7_program.memory, block_stamp_count),
                   (stamps.count - block_stamp_count) * sizeof(pl7_time));
}

static bool note_moves(pl7_landmark *mark, bool is_again) {
    const uint64_t elapsed = (uint64_t)(pl7_now - mark->time);
    const size_t count = are_steps_still(mark) ? block_stamp_count : stamps.count;
    uint8_t *live = pl7_program.memory, *copy = mark->bytes;
    bool *has_moved = mark->has_moved, has_any_moved = false;
    mark->may_have_moved = true;
    for (size_t rank = 0; rank < count; rank++) {
        const uint64_t move = *stamp_in(live, rank) - *stamp_in(copy, rank);
        if (!move && !has_moved[rank])
            continue;
        if ((move && move != elapsed) || (is_again && has_moved[rank] != (move != 0)))
            return false;
        has_any_moved |= has_moved[rank] = move != 0;
    }
    mark->may_have_moved = has_any_moved;
    return true;
}

/* A hold has the number of a cycle, and means nothing to any other. */
static void overlook_counts(pl7_landmark *mark) {
    if (pl7_core.tracks_clock)
        pl7_copy_clock_objects((uint8_t *)&mark->system);
    memcpy(mark->core.due, pl7_core.due, sizeof pl7_core.due);
    mark->core.scans = pl7_core.scans;
    mark->core.cycle = pl7_core.cycle;
    for (const uint32_t *hold = holds.items; hold < holds.items + holds.count; hold++)
        memcpy(mark->bytes + *hold, pl7_program.memory + *hold, sizeof(pl7_hold));
}

static bool has_same_bytes(const pl7_landmark *mark) {
    const uint8_t *copy = mark->bytes;
    for (const Region *region = regions; region->size; copy += region++->size)
        if (!is_same(copy, region->live, region->size))
            return false;
    return is_same(&mark->system, &pl7_system, sizeof pl7_system) &&
           is_same(&mark->core, &pl7_core, sizeof pl7_core);
}

bool pl7_is_alike(pl7_landmark *mark, bool is_again) {
    if (pl7_now <= mark->time || !pl7_is_in_phase(mark) || !note_moves(mark, is_again))
        return false;
    overlook_counts(mark);
    move_stamps(mark, mark->bytes, pl7_now - mark->time);
    if (mark->engine)
        mark->engine->rewind(&mark->drifting);
    bool is_alike = has_same_bytes(mark);
    if (mark->engine)
        is_alike &= mark->engine->wind_on(&mark->drifting, pl7_now - mark->time, is_again);
    move_stamps(mark, mark->bytes, mark->time - pl7_now);
    return is_alike;
}

void pl7_renew_landmark(pl7_landmark *mark) {
    move_stamps(mark, mark->bytes, pl7_now - mark->time);
    note_time(mark);
}

pl7_time pl7_next_deadline(const pl7_landmark *mark, pl7_time limit) {
    for (size_t rank = 0; rank < block_stamp_count; rank++) {
        const pl7_time stamp = (pl7_time)*stamp_in(mark->bytes, rank);
        if (stamp > mark->time && stamp < limit && !mark->has_moved[rank])
            limit = stamp;
    }
    return limit;
}

void pl7_move_stamps(const pl7_landmark *mark, pl7_time time) {
    move_stamps(mark, pl7_program.memory, time);
}

pl7_time pl7_go_round(const pl7_landmark *mark, int64_t rounds) {
    if (mark->engine)
        mark->engine->go_round(&mark->drifting, rounds);
    const pl7_time time = rounds * (pl7_now - mark->time);
    pl7_move_stamps(mark, time);
    for (int task = PL7_MAST; task < PL7_FIRST_EVENT; task++)
        if (pl7_core.due[task] != PL7_NEVER)
            pl7_core.due[task] += time;
    pl7_core.scans += (uint64_t)rounds * (pl7_core.scans - mark->scans);
    pl7_now += time;
    return time;
}
