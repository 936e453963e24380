/* Copies and compares what scans can change, and moves it through time. */
#include "host/commands/landmarks.h"
#include "host/commands/horizon.h"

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

typedef struct pl7_tally {
    int32_t value;
    uint32_t gain; /* at the last pl7_is_alike, and wrapped to its width */
} Tally;

/* The first region starts the memory and has all the blocks and steps. So they are at the same
 * offsets in a landmark's bytes. An empty one ends the list. */
static Region *regions;
static size_t region_count, total_size;
static Offsets stamps, holds;
static Offsets tally_offsets; /* in a landmark's bytes */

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

static void list_tally(const uint8_t *live) {
    size_t offset = 0;
    const Region *region = regions;
    for (; region->size && (uintptr_t)live - (uintptr_t)region->live >= region->size; region++)
        offset += region->size;
    add_offset(&tally_offsets, offset + ((uintptr_t)live - (uintptr_t)region->live));
}

static uint8_t *tally_at(size_t rank) {
    return pl7_program.memory + pl7_program_outline.tallies[rank].offset;
}

static size_t tally_size(size_t rank) {
    return pl7_program_outline.tallies[rank].size;
}

static int32_t tally_value(size_t rank) {
    const void *live = tally_at(rank);
    return tally_size(rank) == sizeof(int16_t) ? *(const int16_t *)live : *(const pl7_dword *)live;
}

static uint32_t tally_mask(size_t rank) {
    return tally_size(rank) == sizeof(int16_t) ? UINT16_MAX : UINT32_MAX;
}

static bool list_state(void) {
    enum { WIRES_AND_WORK = 3 };
    const pl7_outline *outline = &pl7_program_outline;
    const pl7_chart *chart = outline->chart;
    const size_t slots = chart ? chart->slot_count : 0, entries = pl7_program.entry_count;
    const size_t most_regions = outline->changing_count + WIRES_AND_WORK + 1;
    regions = calloc(1, most_regions * sizeof *regions +
                            (outline->tally_count + 2 * entries + slots) * sizeof(uint32_t));
    if (!regions)
        return false;
    tally_offsets.items = (uint32_t *)(regions + most_regions);
    holds.items = tally_offsets.items + outline->tally_count;
    stamps.items = holds.items + entries;
    for (uint32_t rank = 0; rank < outline->changing_count; rank++)
        add_region(pl7_program.memory + outline->changing[rank].offset,
                   outline->changing[rank].size);
    add_region(pl7_program.input_wires, pl7_program.input_size);
    add_region(pl7_program.output_wires, pl7_program.output_size);
    if (chart && chart->work) /* the actions that are still owed */
        add_region(chart->work, slots * sizeof *chart->work);
    list_blocks();
    for (size_t rank = 0; rank < outline->tally_count; rank++)
        list_tally(tally_at(rank));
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
    for (size_t rank = 0; mark->has_any_moved && rank < stamps.count; rank++)
        if (mark->has_moved[rank])
            *stamp_in(memory, rank) += (uint64_t)time;
}

static void note_time(pl7_landmark *mark) {
    mark->time = pl7_now;
    mark->scans = pl7_core.scans;
    memcpy(mark->due, pl7_core.due, sizeof mark->due);
    for (size_t rank = 0; rank < tally_offsets.count; rank++)
        mark->tallies[rank].value = tally_value(rank);
}

static bool make_room(pl7_landmark *mark) {
    if (!regions && !list_state())
        return false;
    const size_t tallies_at = (total_size / sizeof(Tally) + 1) * sizeof(Tally),
                 moves_at = tallies_at + tally_offsets.count * sizeof(Tally);
    if (!(mark->bytes = calloc(1, moves_at + stamps.count * sizeof *mark->has_moved)))
        return false;
    mark->tallies = (Tally *)(void *)(mark->bytes + tallies_at);
    mark->has_moved = (bool *)(mark->bytes + moves_at);
    return true;
}

bool pl7_set_landmark(pl7_landmark *mark) {
    if (!mark->bytes && !make_room(mark))
        return false;
    uint8_t *copy = mark->bytes;
    for (const Region *region = regions; region->size; copy += region++->size)
        memcpy(copy, region->live, region->size);
    memcpy(&mark->system, &pl7_system, sizeof pl7_system);
    memcpy(&mark->core, &pl7_core, sizeof pl7_core);
    note_time(mark);
    return true;
}

bool pl7_is_in_phase(const pl7_landmark *mark) {
    for (int task = PL7_MAST; task < PL7_FIRST_EVENT; task++)
        if (mark->due[task] != PL7_NEVER &&
            pl7_core.due[task] - mark->due[task] != pl7_now - mark->time)
            return false;
    return true;
}

static bool note_moves(pl7_landmark *mark, bool is_again) {
    const uint64_t elapsed = (uint64_t)(pl7_now - mark->time);
    uint8_t *live = pl7_program.memory, *copy = mark->bytes;
    bool *has_moved = mark->has_moved;
    mark->has_any_moved = false;
    for (size_t rank = 0; rank < stamps.count; rank++) {
        const uint64_t move = *stamp_in(live, rank) - *stamp_in(copy, rank);
        if (!move && !has_moved[rank])
            continue;
        if ((move && move != elapsed) || (is_again && has_moved[rank] != (move != 0)))
            return false;
        mark->has_any_moved |= has_moved[rank] = move != 0;
    }
    return true;
}

/* A round that sets a tally leaves the same in it each time, so equal gains are sums alone. */
static bool note_gains(pl7_landmark *mark, bool is_again) {
    for (size_t rank = 0; rank < tally_offsets.count; rank++) {
        Tally *tally = &mark->tallies[rank];
        const uint32_t gain =
            ((uint32_t)tally_value(rank) - (uint32_t)tally->value) & tally_mask(rank);
        if (is_again && gain != tally->gain)
            return false;
        tally->gain = gain;
        memcpy(mark->bytes + tally_offsets.items[rank], tally_at(rank), tally_size(rank));
    }
    return true;
}

/* A hold has the number of a cycle, and means nothing to any other. */
static void overlook_counts(pl7_landmark *mark) {
    pl7_copy_clock_objects((uint8_t *)&mark->system);
    memcpy(mark->core.due, pl7_core.due, sizeof pl7_core.due);
    mark->core.scans = pl7_core.scans;
    mark->core.cycle = pl7_core.cycle;
    for (const uint32_t *hold = holds.items; hold < holds.items + holds.count; hold++)
        memcpy(mark->bytes + *hold, pl7_program.memory + *hold, sizeof(pl7_hold));
}

static bool is_same(const void *copy, const void *live, size_t size) {
    return memcmp(copy, live, size) == 0;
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
    if (pl7_now <= mark->time || !pl7_is_in_phase(mark) || !note_moves(mark, is_again) ||
        !note_gains(mark, is_again))
        return false;
    overlook_counts(mark);
    move_stamps(mark, mark->bytes, pl7_now - mark->time);
    const bool is_alike = has_same_bytes(mark);
    move_stamps(mark, mark->bytes, mark->time - pl7_now);
    return is_alike;
}

void pl7_renew_landmark(pl7_landmark *mark) {
    move_stamps(mark, mark->bytes, pl7_now - mark->time);
    note_time(mark);
}

pl7_time pl7_next_deadline(const pl7_landmark *mark, pl7_time limit) {
    for (size_t rank = 0; rank < stamps.count; rank++) {
        const pl7_time stamp = (pl7_time)*stamp_in(mark->bytes, rank);
        if (stamp > mark->time && stamp < limit && !mark->has_moved[rank])
            limit = stamp;
    }
    return limit;
}

bool pl7_has_grown(const pl7_landmark *mark, const uint8_t *first, size_t size) {
    for (size_t rank = 0; rank < tally_offsets.count; rank++)
        if (mark->tallies[rank].gain && (uintptr_t)tally_at(rank) < (uintptr_t)first + size &&
            (uintptr_t)first < (uintptr_t)tally_at(rank) + tally_size(rank))
            return true;
    return false;
}

void pl7_move_stamps(const pl7_landmark *mark, pl7_time time) {
    move_stamps(mark, pl7_program.memory, time);
}

/* Once %S18 is up, nothing shows that a tally has wrapped. */
static int64_t rounds_without_overflow(const pl7_landmark *mark, int64_t rounds) {
    for (size_t rank = 0; rank < tally_offsets.count && !pl7_system.S[PL7_S_OVERFLOW]; rank++) {
        const int64_t gain = mark->tallies[rank].gain,
                      room = (int64_t)(tally_mask(rank) / 2) - tally_value(rank);
        if (gain && room / gain < rounds)
            rounds = room / gain;
    }
    return rounds;
}

pl7_time pl7_go_round(const pl7_landmark *mark, int64_t rounds) {
    rounds = rounds_without_overflow(mark, rounds);
    for (size_t rank = 0; rank < tally_offsets.count; rank++) {
        const uint32_t sum =
            (uint32_t)tally_value(rank) + (uint32_t)rounds * mark->tallies[rank].gain;
        memcpy(tally_at(rank), &sum, tally_size(rank)); /* every target is little-endian */
    }
    const pl7_time time = rounds * (pl7_now - mark->time);
    pl7_move_stamps(mark, time);
    for (int task = PL7_MAST; task < PL7_FIRST_EVENT; task++)
        if (pl7_core.due[task] != PL7_NEVER)
            pl7_core.due[task] += time;
    pl7_core.scans += (uint64_t)rounds * (pl7_core.scans - mark->scans);
    pl7_now += time;
    return time;
}
