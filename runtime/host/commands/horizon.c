/* Finds the next moment at which time changes something that is read. */
#include "host/commands/horizon.h"
#include "core/objects.h"
#include "host/commands/rules.h"
#include "host/commands/watched.h"
#include "host/realtime/settings.h"

#include <pl7/text.h>

#include <stdlib.h>
#include <string.h>

enum { M221_DOWN_COUNTERS = 76 };

#define BIT(number) offsetof(pl7_system_objects, S) + (number), 1
#define WORDS(first, count) sizeof(int16_t) * (first), sizeof(int16_t) * (count)

static const struct ClockObject {
    uint16_t offset, size;
    uint16_t period; /* it changes twice in each; 0 if it may at any time */
} CLOCK_OBJECTS[] = {
    {BIT(PL7_S_CLOCK_10MS), 10},       {BIT(PL7_S_CLOCK_100MS), 100},
    {BIT(PL7_S_CLOCK_1S), 1000},       {BIT(PL7_S_CLOCK_1MIN), 60000},
    {BIT(PL7_S_CALENDAR_WRITE), 0}, /* what these two do depends on the date */
    {BIT(PL7_S_CALENDAR_ADJUST), 0},   {BIT(PL7_S_COMMON_WORDS_REFRESHED), 0},
    {WORDS(PL7_SW_TENTHS, 2), 0},      {WORDS(PL7_SW_WEEKDAY, 5), 0},
    {WORDS(M221_DOWN_COUNTERS, 4), 0},
};
enum { CLOCK_OBJECT_COUNT = sizeof CLOCK_OBJECTS / sizeof *CLOCK_OBJECTS };

/* A reader cannot tell apart the values up to `low`, nor those from `high`. */
typedef struct Range {
    int32_t low, high;
} Range;
static const Range ALL_VALUES = {INT32_MIN, INT32_MAX};

/* One of the outline's timed objects. */
typedef struct Reading {
    pl7_object object, bound; /* the second has no count if `number` stands for it */
    int32_t number;
    char relation;
} Reading;

static struct {
    Reading *of_program;
    pl7_watched *traced;
    size_t count, traced_count;
    bool is_listed, is_known;
} readings;

/* The search in progress, during which pl7_now is where the round began. */
static const pl7_landmark *landmark;
static pl7_time round_length, horizon;

void pl7_copy_clock_objects(uint8_t *to_system_objects) {
    for (const struct ClockObject *clock = CLOCK_OBJECTS;
         clock < CLOCK_OBJECTS + CLOCK_OBJECT_COUNT; clock++)
        memcpy(to_system_objects + clock->offset, (uint8_t *)&pl7_system + clock->offset,
               clock->size);
}

static void heed_clock(const struct ClockObject *clock) {
    if (clock->period && round_length % clock->period == 0)
        return;
    const pl7_time steady_for = clock->period ? clock->period / 2 : 1;
    const pl7_time change = pl7_now - pl7_now % steady_for + steady_for;
    horizon = change < horizon ? change : horizon;
}

static void heed_system_object(const pl7_object *object) {
    const size_t first = (uintptr_t)object->hidden.data - (uintptr_t)&pl7_system;
    const size_t size = pl7_extent(object);
    for (const struct ClockObject *clock = CLOCK_OBJECTS;
         clock < CLOCK_OBJECTS + CLOCK_OBJECT_COUNT; clock++)
        if (first < (size_t)clock->offset + clock->size && clock->offset < first + size)
            heed_clock(clock);
}

/* Whole, since one bit of a count does come back. */
static int32_t count_at(const pl7_object *object, int32_t rank, Range range, pl7_time time) {
    const pl7_time now = pl7_now;
    pl7_now = time;
    const int32_t value = object->hidden.access == PL7_ACCESS_MEMBER
                              ? pl7_get_member(object)
                              : pl7_program.chart->time(object->hidden.first + rank);
    pl7_now = now;
    if (value < range.low)
        return range.low;
    return value > range.high ? range.high : value;
}

/* Before the next deadline a .V or a .T only moves one way, so halving finds its first change. */
static void heed_count(const pl7_object *object, int32_t rank, Range range) {
    const int32_t value = count_at(object, rank, range, pl7_now);
    if (count_at(object, rank, range, horizon - 1) == value)
        return;
    for (pl7_time steady = pl7_now; horizon - steady > 1;) {
        const pl7_time middle = steady + ((horizon - steady) >> 1);
        if (count_at(object, rank, range, middle) == value)
            steady = middle;
        else
            horizon = middle;
    }
}

static void heed(const pl7_object *object, Range range) {
    const pl7_access access = (pl7_access)object->hidden.access;
    if (access == PL7_ACCESS_MEMORY &&
        pl7_has_grown(landmark, object->hidden.data, pl7_extent(object)))
        horizon = pl7_now + 1;
    if (access == PL7_ACCESS_SYSTEM)
        heed_system_object(object);
    for (int32_t rank = 0;
         (access == PL7_ACCESS_MEMBER || access == PL7_ACCESS_STEP_TIME) && rank < object->count;
         rank++)
        if (access == PL7_ACCESS_MEMBER ||
            pl7_program_outline.chart->active[object->hidden.first + rank])
            heed_count(object, rank, range);
}

static Range range_of(char relation, int32_t bound) {
    return (Range){bound - (relation != '>'), bound + (relation != '<')};
}

static void heed_formula(const pl7_formula *formula) {
    for (const pl7_condition *test = formula->tests; test < formula->tests + formula->test_count;
         test++) {
        const bool has_bound =
            test->has_number && test->object.type == PL7_WORD && test->relation != PL7_NEAR;
        if (!test->is_state)
            heed(&test->object, has_bound ? range_of('=', (int32_t)test->number) : ALL_VALUES);
        if (test->has_other)
            heed(&test->other, ALL_VALUES);
    }
}

static void heed_reading(const Reading *reading) {
    const int32_t bound =
        reading->bound.count ? pl7_get_image(&reading->bound, 0) : reading->number;
    heed(&reading->object, reading->relation ? range_of(reading->relation, bound) : ALL_VALUES);
}

static const char *after(const char *name) {
    return name + strlen(name) + 1;
}

/* A name with an index is not found, and then nobody knows what the program reads. */
static bool list_readings(const char *names) {
    for (const char *name = names; *name; name = after(after(name)))
        readings.count++;
    Reading *reading = readings.of_program = calloc(readings.count + 1, sizeof *reading);
    for (const char *name = names; *name; name = after(after(name)), reading++) {
        const char *test = after(name);
        if (!reading || !pl7_find(name, &reading->object))
            return false;
        if (*test && pl7_is_digit(test[1]))
            reading->number = (int32_t)strtol(test + 1, NULL, 10);
        else if (!*test || !pl7_find(test + 1, &reading->bound))
            continue;
        reading->relation = *test;
    }
    if (pl7_host.trace)
        readings.traced = pl7_list_watched(&readings.traced_count);
    return !pl7_host.trace || readings.traced;
}

pl7_time pl7_horizon(const pl7_session *session, const pl7_landmark *mark, pl7_time limit) {
    const pl7_time start = mark->time;
    if (!readings.is_listed)
        readings.is_known = list_readings(pl7_program_outline.timed_objects);
    readings.is_listed = true;
    if (!readings.is_known)
        return start;
    round_length = pl7_now - start;
    landmark = mark;
    horizon = limit;
    pl7_now = start;
    for (size_t rank = 0; rank < readings.count; rank++)
        heed_reading(&readings.of_program[rank]);
    for (size_t rank = 0; rank < readings.traced_count; rank++)
        heed(&readings.traced[rank].object, ALL_VALUES);
    for (const pl7_rule *rule = session->rules; rule; rule = rule->next)
        heed_formula(&rule->formula);
    if (session->waiting == PL7_FOR_FORMULA || session->waiting == PL7_HOLDING)
        heed_formula(&session->formula);
    pl7_now = start + round_length;
    return horizon;
}
