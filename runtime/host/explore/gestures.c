/* What an operator or a machine might do next: presses, alone and together, values that the
 * program cares about, and waits that its timers suggest. */
#include "host/explore/search.h"

#include <pl7/real.h>

enum {
    MOST_TOGETHER = 3,
    MOST_AT_ONCE = 64,
    LONGEST_GESTURE = 2 * MOST_AT_ONCE + 4,
    LONGEST_WAIT = 2 * 3600 * 1000,
    MOST_PULSES = 5000,
    PULSES_A_TRY = 8,
    CYCLES_A_TRY = 60 /* that long waits may take, on average */
};

static pl7_search *const search = &pl7_explorer;

static void add(pl7_path *path, pl7_verb verb, uint32_t lever, int32_t value) {
    path->moves[path->count++] = (pl7_move){(uint8_t)verb, (uint16_t)lever, value};
}

static double some_constant(void) {
    const pl7_outline *outline = &pl7_program_outline;
    return outline->constant_count ? outline->constants[pl7_roll(outline->constant_count)] : 0;
}

static double power_of_two(uint32_t most) {
    return (double)((uint64_t)1 << pl7_roll(most + 1));
}

static double pick_value(const pl7_lever *lever) {
    const double sign = pl7_roll(2) ? 1 : -1, nudge = (double)pl7_roll(3) - 1;
    const double divisor = some_constant(), fraction = (double)pl7_roll(UINT32_MAX) / UINT32_MAX;
    const bool is_real = lever->object.type == PL7_REAL;
    switch (pl7_roll(10)) {
    case 0:
    case 1: return some_constant() + nudge;
    case 2: return pl7_some_value() + nudge;
    case 3: return some_constant() + sign * some_constant() + nudge;
    case 4:
        return sign > 0 || divisor == 0 ? some_constant() * divisor + nudge
                                        : some_constant() / divisor + nudge;
    case 5:
    case 6:
        return pl7_lever_value(lever) +
               sign * power_of_two(is_real ? 24 : 14) / (is_real ? 1024 : 1);
    case 7: return pl7_roll(4) ? fraction * power_of_two(15) : sign * 1e10;
    default: return lever->low + fraction * (lever->high - lever->low + !is_real);
    }
}

static void set_to(pl7_path *path, uint32_t rank, double value) {
    const pl7_lever *lever = &search->levers[rank];
    value = value > lever->low ? value : lever->low;
    value = value < lever->high ? value : lever->high;
    add(path, PL7_MOVE_SET, rank,
        lever->object.type == PL7_REAL ? (int32_t)pl7_real_bits((float)value)
                                       : (int32_t)(int64_t)value);
}

static void set_some_number(pl7_path *path) {
    const uint32_t rank = search->bit_count + pl7_roll(search->lever_count - search->bit_count);
    set_to(path, rank, pick_value(&search->levers[rank]));
}

/* Until one of the timers that are running is done; or 0. */
static pl7_time time_left_of_a_timer(void) {
    pl7_time chosen = 0;
    for (uint32_t rank = 0, running = 0; rank < pl7_program.entry_count; rank++) {
        const pl7_entry *entry = &pl7_program.entries[rank];
        if (!pl7_has_deadline(entry))
            continue;
        const pl7_time deadline =
            *(const pl7_time *)(const void *)(pl7_program.memory + entry->offset);
        if (deadline > pl7_now && deadline != PL7_NEVER && !pl7_roll(++running))
            chosen = deadline - pl7_now;
    }
    return chosen;
}

/* A constant may be a step's time, a count of some clock bit, or a number of scans. */
static int32_t pick_long_wait(void) {
    const double units[] = {100, 1000, search->period};
    double time = pl7_roll(3) ? (double)time_left_of_a_timer() : 0;
    if (time == 0 && pl7_roll(2))
        time = some_constant() * units[pl7_roll(3)];
    if (!(time > 0 && time <= LONGEST_WAIT))
        time = power_of_two(20) * (1 + (double)pl7_roll(100) / 100);
    return (int32_t)(time / search->period) + 2;
}

static void add_wait(pl7_path *path, bool may_be_long) {
    int32_t scans = 1 + (int32_t)(pl7_roll(3) ? 0 : pl7_roll(4));
    if (may_be_long && search->long_waits <= search->tries * CYCLES_A_TRY) {
        scans = pick_long_wait();
        search->long_waits += (uint64_t)scans;
    }
    add(path, PL7_MOVE_WAIT, 0, scans);
}

/* As many as would count up to one of the program's constants, from nothing or from where it is. */
static int32_t pick_pulses(void) {
    const double count = some_constant() - (pl7_roll(2) ? 0 : pl7_some_value());
    if (!(count > 1 && count <= MOST_PULSES) || search->pulses > search->tries * PULSES_A_TRY)
        return 1;
    search->pulses += (uint64_t)count;
    return (int32_t)count;
}

/* Turns some bits over, and perhaps back again. */
static void press(pl7_path *path, uint32_t count, bool lets_go) {
    const size_t first = path->count;
    for (uint32_t rank = 0; rank < count; rank++) {
        const uint32_t lever = pl7_roll(search->bit_count);
        add(path, PL7_MOVE_SET, lever, pl7_lever_value(&search->levers[lever]) == 0);
    }
    add_wait(path, !pl7_roll(8));
    for (uint32_t rank = 0; lets_go && rank < count; rank++)
        add(path, PL7_MOVE_SET, path->moves[first + rank].lever, !path->moves[first + rank].value);
    if (lets_go)
        add_wait(path, false);
}

static void set_many_bits(pl7_path *path, bool at_random) {
    const uint32_t first = pl7_roll(search->bit_count);
    for (uint32_t rank = 0; rank < search->bit_count && rank < MOST_AT_ONCE; rank++) {
        const uint32_t lever = (first + rank) % search->bit_count;
        const bool value = at_random && pl7_roll(2);
        if (value != (pl7_lever_value(&search->levers[lever]) != 0))
            add(path, PL7_MOVE_SET, lever, value);
    }
    add_wait(path, false);
}

/* No cycle may see a lever outside its range, so those that start so are moved first. */
static void obey_ranges(pl7_path *path) {
    for (uint32_t rank = search->bit_count; rank < search->lever_count; rank++) {
        const pl7_lever *lever = &search->levers[rank];
        const double value = pl7_lever_value(lever);
        if ((value < lever->low || value > lever->high) &&
            path->count + 2 * (size_t)LONGEST_GESTURE < PL7_LONGEST_PATH)
            set_to(path, rank, value);
    }
}

void pl7_add_gesture(pl7_path *path) {
    if (path->count + LONGEST_GESTURE > PL7_LONGEST_PATH)
        return;
    obey_ranges(path);
    const bool has_numbers = search->lever_count > search->bit_count;
    const uint32_t choice = pl7_roll(20);
    if (has_numbers && (!search->bit_count || !pl7_roll(3))) {
        set_some_number(path);
        if (!search->bit_count || pl7_roll(2)) {
            add_wait(path, !pl7_roll(8));
            return;
        }
    }
    if (!search->bit_count || choice < 3)
        add_wait(path, true);
    else if (choice < 8)
        add(path, PL7_MOVE_PULSE, pl7_roll(search->bit_count), choice == 7 ? pick_pulses() : 1);
    else if (choice < 14)
        press(path, 1, choice == 13);
    else if (choice < 18)
        press(path, 2 + pl7_roll(MOST_TOGETHER - 1) * pl7_roll(2), choice % 2);
    else
        set_many_bits(path, choice % 2);
}
