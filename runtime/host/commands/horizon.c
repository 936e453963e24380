/* Finds the next moment at which time changes something that is read. */
#include "host/commands/horizon.h"
#include "core/objects.h"
#include "host/commands/rules.h"
#include "host/commands/watched.h"
#include "host/realtime/settings.h"

#include <pl7/calendar.h>

#include <stdlib.h>
#include <string.h>

enum {
    M221_DOWN_COUNTERS = 76,
    TENTH = 100,
    SECOND = 1000,
    MINUTE = 60 * SECOND,
    DAY = 24 * 60 * MINUTE
};

#define BIT(number) offsetof(pl7_system_objects, S) + (number), 1
#define WORDS(first, count) sizeof(int16_t) * (first), sizeof(int16_t) * (count)

static const struct ClockObject {
    uint16_t offset;
    uint8_t size;
    bool blinks; /* in PLC time; or else it never comes back, and follows the calendar */
    int32_t steady_for;
} CLOCK_OBJECTS[] = {
    {BIT(PL7_S_CLOCK_10MS), true, 5},           {BIT(PL7_S_CLOCK_100MS), true, 50},
    {BIT(PL7_S_CLOCK_1S), true, SECOND / 2},    {BIT(PL7_S_CLOCK_1MIN), true, MINUTE / 2},
    {BIT(PL7_S_CALENDAR_WRITE), false, 1}, /* what these two do depends on the date */
    {BIT(PL7_S_CALENDAR_ADJUST), false, 1},     {BIT(PL7_S_COMMON_WORDS_REFRESHED), false, 1},
    {WORDS(PL7_SW_TENTHS, 2), false, 1},        {WORDS(PL7_SW_WEEKDAY, 5), false, DAY},
    {WORDS(PL7_SW_CALENDAR, 1), false, SECOND}, {WORDS(PL7_SW_CALENDAR + 1, 1), false, MINUTE},
    {WORDS(M221_DOWN_COUNTERS, 4), false, 1},
};
enum { CLOCK_OBJECT_COUNT = sizeof CLOCK_OBJECTS / sizeof *CLOCK_OBJECTS };

static const pl7_range ALL_VALUES = {INT32_MIN, INT32_MAX};

/* One of the outline's timed objects. */
typedef struct Reading {
    pl7_object object, word; /* the second has no count if the bound is a number */
    const uint8_t *step;     /* if it is the time of one, whether that is active */
    int32_t number, factor;
    char relation;
} Reading;

static struct {
    Reading *of_program;
    pl7_watched *traced;
    size_t count, traced_count;
    bool is_listed, is_known;
} readings;

/* The search in progress, during which pl7_now is where the round began. */
static pl7_landmark *landmark;
static pl7_time round_length, horizon;

void pl7_copy_clock_objects(uint8_t *to_system_objects) {
    for (const struct ClockObject *clock = CLOCK_OBJECTS;
         clock < CLOCK_OBJECTS + CLOCK_OBJECT_COUNT; clock++)
        for (int byte = clock->offset; byte < clock->offset + clock->size; byte++)
            to_system_objects[byte] = ((const uint8_t *)&pl7_system)[byte];
}

static void end_by(pl7_time time) {
    horizon = time < horizon ? time : horizon;
}

static void heed_clock(const struct ClockObject *clock) {
    const pl7_time time = clock->blinks ? pl7_now : pl7_rtc_milliseconds();
    if (!clock->blinks || round_length % (2 * (pl7_time)clock->steady_for))
        end_by(pl7_now - time % clock->steady_for + clock->steady_for);
}

static void heed_system_object(const pl7_object *object) {
    const size_t first = (uintptr_t)object->hidden.data - (uintptr_t)&pl7_system;
    const size_t size = pl7_extent(object);
    for (const struct ClockObject *clock = CLOCK_OBJECTS;
         clock < CLOCK_OBJECTS + CLOCK_OBJECT_COUNT; clock++)
        if (first < (size_t)clock->offset + clock->size && clock->offset < first + size)
            heed_clock(clock);
}

static int64_t as_read(int32_t value, pl7_range range) {
    if (value < range.low)
        return range.low;
    return value > range.high ? range.high : value;
}

/* Whole, since one bit of a count does come back. */
static int64_t member_at(const pl7_object *member, pl7_range range, pl7_time time) {
    const pl7_time now = pl7_now;
    pl7_now = time;
    const int32_t value = pl7_get_member(member);
    pl7_now = now;
    return as_read(value, range);
}

/* Before the next deadline a .V only moves one way, so halving finds its first change. */
static void heed_member(const pl7_object *member, pl7_range range) {
    const int64_t value = member_at(member, range, pl7_now);
    if (member_at(member, range, horizon - 1) == value)
        return;
    for (pl7_time steady = pl7_now; horizon - steady > 1;) {
        const pl7_time middle = steady + ((horizon - steady) >> 1);
        if (member_at(member, range, middle) == value)
            steady = middle;
        else
            horizon = middle;
    }
}

/* One that is inactive stands still, or else has started again with the round. */
static void heed_step_time(int32_t slot, pl7_range range) {
    const pl7_chart *chart = pl7_program_outline.chart;
    const int64_t next = as_read(pl7_program.chart->time(slot), range) + 1;
    if (chart->active[slot] && next <= range.high && next <= PL7_MAX_STEP_TIME &&
        chart->since[slot] < horizon)
        end_by(chart->since[slot] + next * TENTH);
}

static void heed(const pl7_object *object, pl7_range range) {
    const pl7_access access = (pl7_access)object->hidden.access;
    if (access == PL7_ACCESS_SYSTEM)
        heed_system_object(object);
    else if (access == PL7_ACCESS_STEP_TIME)
        for (int32_t rank = 0; rank < object->count; rank++)
            heed_step_time(object->hidden.first + rank, range);
    else if (landmark->engine)
        horizon = landmark->engine->heed(&landmark->drifting, object, range, horizon);
    if (access == PL7_ACCESS_MEMBER)
        heed_member(object, range);
}

static pl7_range range_of(char relation, int64_t bound) {
    return (pl7_range){bound - (relation != '>'), bound + (relation != '<')};
}

static void heed_formula(const pl7_formula *formula) {
    for (const pl7_condition *test = formula->tests; test < formula->tests + formula->test_count;
         test++) {
        const bool has_bound = test->has_number && test->relation != PL7_NEAR &&
                               (test->object.type == PL7_WORD || test->object.type == PL7_DWORD) &&
                               !test->object.hidden.is_unsigned;
        if (!test->is_state)
            heed(&test->object, has_bound ? range_of('=', (int64_t)test->number) : ALL_VALUES);
        if (test->has_other)
            heed(&test->other, ALL_VALUES);
    }
}

/* A bound that the code works out may have wrapped, unless it fits in a word. */
static void heed_reading(const Reading *reading) {
    bool has_bound = reading->relation >= '<' && reading->relation <= '>';
    int64_t bound = reading->number;
    if (reading->word.count) {
        const int64_t word = pl7_get_image(&reading->word, 0);
        bound += reading->factor * word;
        has_bound = (bound == word || bound == (int16_t)bound) &&
                    !(landmark->engine &&
                      landmark->engine->was_set(&landmark->drifting, reading->word.hidden.data));
    }
    if (reading->relation == '+' && pl7_get_image(&reading->object, 0) < 0)
        end_by(pl7_now);
    if (reading->relation != '~' || landmark->drifting.is_seen)
        heed(&reading->object, has_bound ? range_of(reading->relation, bound) : ALL_VALUES);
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
        char *rest;
        if (!reading || !pl7_find(name, &reading->object))
            return false;
        if (reading->object.hidden.access == PL7_ACCESS_STEP_TIME && reading->object.count == 1)
            reading->step = &pl7_program_outline.chart->active[reading->object.hidden.first];
        reading->relation = *test;
        reading->number = (int32_t)strtol(*test ? test + 1 : test, &rest, 10);
        reading->factor = (int32_t)strtol(rest, &rest, 10);
        if (*rest && !pl7_find(rest, &reading->word))
            return false;
    }
    if (pl7_host.trace)
        readings.traced = pl7_list_watched(&readings.traced_count);
    return !pl7_host.trace || readings.traced;
}

pl7_time pl7_horizon(const pl7_session *session, pl7_landmark *mark, pl7_time limit) {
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
    for (size_t rank = 0; rank < readings.traced_count; rank++)
        heed(&readings.traced[rank].object, ALL_VALUES);
    for (const pl7_rule *rule = session->rules; rule; rule = rule->next)
        heed_formula(&rule->formula);
    if (session->waiting == PL7_FOR_FORMULA || session->waiting == PL7_HOLDING)
        heed_formula(&session->formula);
    for (const Reading *reading = readings.of_program, *end = reading + readings.count;
         reading < end; reading++)
        if (!reading->step || *reading->step)
            heed_reading(reading);
    if (mark->engine)
        horizon = mark->engine->heed_the_rest(&mark->drifting, horizon);
    pl7_now = start + round_length;
    return horizon;
}
