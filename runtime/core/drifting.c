/* Says for how many rounds a program's drifts keep their course unnoticed, and moves them on. */
#include "core/drifting.h"

#include <pl7/calendar.h>

enum { SECOND = 1000 };

static const pl7_hints NO_HINTS = {PL7_NEVER, PL7_NEVER, 0};

static const pl7_drifts *drifts;
static pl7_drifting *all_driftings;

static void *address_of(const pl7_course *course) {
    return pl7_program.memory + course->drift.offset;
}

static int32_t load(const pl7_course *course) {
    const void *live = address_of(course);
    if (course->drift.size == sizeof(int32_t))
        return *(const pl7_dword *)live;
    return course->drift.size == sizeof(int16_t) ? *(const int16_t *)live : *(const uint8_t *)live;
}

static void store(const pl7_course *course, int32_t value) {
    void *live = address_of(course);
    if (course->drift.size == sizeof(int32_t))
        *(pl7_dword *)live = value;
    else if (course->drift.size == sizeof(int16_t))
        *(int16_t *)live = (int16_t)value;
    else
        *(uint8_t *)live = (uint8_t)value;
}

static uint32_t mask_of(const pl7_course *course) {
    if (course->drift.kind == PL7_TIMER_STATE)
        return PL7_TIMER_RUNS - 1;
    return course->drift.size == sizeof(int16_t) ? UINT16_MAX : UINT32_MAX;
}

static int32_t after(const pl7_course *course, int32_t value, int64_t rounds) {
    const uint32_t sum = (uint32_t)value + (uint32_t)course->gain * (uint32_t)rounds,
                   mask = mask_of(course);
    const int32_t wrapped = (int32_t)(((uint32_t)value & ~mask) | (sum & mask));
    return course->drift.size == sizeof(int16_t) ? (int16_t)wrapped : wrapped;
}

static pl7_hints hints_of(const pl7_drifting *drifting) {
    return (pl7_hints){pl7_earlier(drifting->hints.timers, pl7_latest_hints.timers),
                       pl7_earlier(drifting->hints.calendar, pl7_latest_hints.calendar),
                       drifting->hints.moves | pl7_latest_hints.moves};
}

static void begin(pl7_drifting *drifting) {
    bool is_listed = false;
    drifts = pl7_program_outline.drifts;
    for (pl7_drifting *other = all_driftings; other; other = other->next) {
        other->hints = hints_of(other);
        is_listed |= other == drifting;
    }
    if (!is_listed) {
        drifting->next = all_driftings;
        all_driftings = drifting;
    }
    drifting->hints = pl7_latest_hints = NO_HINTS;
    drifting->is_seen = false;
    drifting->end = drifting->courses + drifts->count;
    for (uint32_t rank = 0; rank < drifts->count; rank++) {
        pl7_course *course = &drifting->courses[rank];
        course->drift = drifts->items[rank];
        course->start = load(course);
    }
}

static void rewind_drifts(pl7_drifting *drifting) {
    for (pl7_course *course = drifting->courses; course < drifting->end; course++) {
        course->end = load(course);
        store(course, course->start);
    }
}

static bool is_running(const pl7_course *course) {
    return course->drift.kind == PL7_SAMPLE_TIME ||
           (course->drift.kind == PL7_TIMER_STATE && course->start / PL7_TIMER_RUNS == 1);
}

/* A round that sets a tally leaves the same in it each time, so equal gains are sums alone. A time
 * must stay, or else move on with the round. */
static bool wind_on(pl7_drifting *drifting, pl7_time round, bool is_second) {
    bool is_on_course = true;
    drifting->round = round;
    for (pl7_course *course = drifting->courses; course < drifting->end; course++) {
        store(course, course->end);
        if (!is_second)
            course->gain = (int64_t)course->end - course->start;
        if (course->drift.kind == PL7_DISPLAY || (!course->gain && course->end == course->start))
            continue;
        if (course->drift.kind != PL7_TALLY)
            is_on_course &= is_running(course) && (course->gain & mask_of(course)) == round;
        is_on_course &= course->end == after(course, course->start, 1 + is_second);
    }
    return is_on_course;
}

/* The end of the last round in which a tally reads as it did at first, and has not wrapped. */
static pl7_time heed_tally(const pl7_drifting *drifting, const pl7_course *course, pl7_range range,
                           pl7_time horizon) {
    const int64_t start = course->start, most = mask_of(course) / 2;
    int64_t room = course->gain > 0 ? most - start : start + most + 1;
    if (course->gain > 0 && start < range.high)
        room = pl7_earlier(room, range.low - start);
    if (course->gain < 0 && start > range.low)
        room = pl7_earlier(room, start - range.high);
    const int64_t rounds = room / (course->gain > 0 ? course->gain : -course->gain);
    if (rounds <= 0)
        return pl7_now;
    return rounds < (horizon - pl7_now) / drifting->round ? pl7_now + rounds * drifting->round + 1
                                                          : horizon;
}

static bool was_set(const pl7_drifting *drifting, const void *word) {
    const uint64_t both = pl7_move_bits(word, PL7_ANY_MOVE);
    return ((drifting->hints.moves | pl7_latest_hints.moves) & both) == both;
}

/* Whether it has gone straight from its start to its end. Once %S18 is up, nothing shows that a
 * word has wrapped; a counter, which is a member of its block, says so itself. */
static bool has_gone_one_way(const pl7_drifting *drifting, const pl7_object *tally) {
    return !was_set(drifting, tally->hidden.data) &&
           (!pl7_system.S[PL7_S_OVERFLOW] || tally->hidden.access == PL7_ACCESS_MEMBER);
}

static pl7_time heed(pl7_drifting *drifting, const pl7_object *object, pl7_range range,
                     pl7_time horizon) {
    const uintptr_t first = (uintptr_t)object->hidden.data - (uintptr_t)pl7_program.memory;
    const size_t size = pl7_extent(object);
    for (pl7_course *course = drifting->courses; course < drifting->end; course++) {
        if (first >= course->drift.offset + course->drift.size ||
            course->drift.offset >= first + size)
            continue;
        if (course->drift.kind == PL7_DISPLAY)
            drifting->is_seen = true;
        else if (course->gain && course->drift.kind == PL7_TALLY && first == course->drift.offset &&
                 size == course->drift.size && has_gone_one_way(drifting, object))
            horizon = heed_tally(drifting, course, range, horizon);
        else if (course->gain)
            horizon = pl7_now;
    }
    return horizon;
}

/* Functions whose times have all moved with the round do the same in each. */
static pl7_time heed_functions(const pl7_drifting *drifting, pl7_time horizon) {
    const pl7_hints hints = hints_of(drifting);
    bool has_times = false, is_waiting = false;
    for (pl7_course *course = drifting->courses; course < drifting->end; course++) {
        has_times |= course->drift.kind >= PL7_TIMER_STATE;
        is_waiting |= is_running(course) && !course->gain;
    }
    if (hints.timers != PL7_NEVER && (is_waiting || !has_times))
        horizon = drifts->reads_elapsed || drifting->is_seen ? pl7_now
                                                             : pl7_earlier(horizon, hints.timers);
    if (hints.calendar == PL7_NEVER)
        return horizon;
    const int64_t now = pl7_rtc_milliseconds();
    const bool counts_seconds = drifts->reads_seconds || drifting->is_seen;
    const int64_t change =
        counts_seconds ? pl7_earlier(hints.calendar, now / SECOND + 1) : hints.calendar;
    return pl7_earlier(horizon, pl7_now + change * SECOND - now);
}

/* Displays that are read must repeat like the rest. Others are left out of date by a jump, which
 * therefore stops short. */
static pl7_time heed_the_rest(const pl7_drifting *drifting, pl7_time horizon) {
    const pl7_range unread = {INT32_MAX, INT32_MIN}; /* all values are alike */
    for (pl7_course *course = drifting->courses; course < drifting->end; course++) {
        if (course->gain && course->drift.kind == PL7_DISPLAY && drifting->is_seen)
            return pl7_now;
        if (course->gain && course->drift.kind == PL7_TALLY && !pl7_system.S[PL7_S_OVERFLOW])
            horizon = heed_tally(drifting, course, unread, horizon);
    }
    horizon = heed_functions(drifting, horizon);
    return drifting->is_seen ? horizon : horizon - drifts->display_lag * drifting->round;
}

static void go_round(const pl7_drifting *drifting, int64_t rounds) {
    for (pl7_course *course = drifting->courses; course < drifting->end; course++)
        if (course->gain && course->drift.kind != PL7_DISPLAY)
            store(course, after(course, course->end, rounds));
}

const pl7_drift_engine pl7_drift_follower = {begin, rewind_drifts, wind_on, was_set,
                                             heed,  heed_the_rest, go_round};
