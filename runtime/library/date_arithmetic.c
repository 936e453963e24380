/* Adding durations to dates and times of day, and the durations between them. */
#include "library/moments.h"

enum { TENTHS_IN_10000_HOURS = 360000000 };

static const int64_t EARLIEST = 631152000; /* 1990-01-01-00:00:00 */
static const int64_t LATEST = 4102444799;  /* 2099-12-31-23:59:59 */

static int32_t rounded_seconds(int32_t tenths) {
    return (int32_t)((uint32_t)tenths / 10 + ((uint32_t)tenths % 10 >= 5));
}

static uint32_t hours_minutes_seconds(int32_t seconds) {
    return pl7_to_bcd((uint32_t)(seconds / 3600 * 10000 + seconds / 60 % 60 * 100 + seconds % 60));
}

static void move_dt(int16_t *dest, int32_t count, const int16_t *dt, int32_t dt_count,
                    int32_t change) {
    static const int16_t YEAR_ONE[DT_WORDS] = {0, 0, 0x0101, 0x0001};
    int64_t seconds;
    if (!read_dt(dt, dt_count, &seconds)) {
        store_words(dest, count, YEAR_ONE, DT_WORDS);
        return;
    }
    seconds += change;
    if (!date_check(seconds >= EARLIEST && seconds <= LATEST))
        seconds = change < 0 ? EARLIEST : LATEST;
    store_dt(dest, count, seconds);
}

void pl7_add_dt(int16_t *dest, int32_t count, const int16_t *dt, int32_t dt_count, int32_t tenths) {
    move_dt(dest, count, dt, dt_count, rounded_seconds(tenths));
}

void pl7_sub_dt(int16_t *dest, int32_t count, const int16_t *dt, int32_t dt_count, int32_t tenths) {
    move_dt(dest, count, dt, dt_count, -rounded_seconds(tenths));
}

static int32_t move_tod(int32_t tod, int32_t change) {
    int32_t seconds;
    if (!read_tod(tod, &seconds))
        return 0;
    seconds += change;
    if (!date_check(seconds >= 0 && seconds < PL7_SECONDS_A_DAY))
        seconds = (seconds % PL7_SECONDS_A_DAY + PL7_SECONDS_A_DAY) % PL7_SECONDS_A_DAY;
    return (int32_t)(hours_minutes_seconds(seconds) << 8);
}

int32_t pl7_add_tod(int32_t tod, int32_t tenths) {
    return move_tod(tod, rounded_seconds(tenths));
}

int32_t pl7_sub_tod(int32_t tod, int32_t tenths) {
    return move_tod(tod, -rounded_seconds(tenths));
}

static int32_t tenths_between(int64_t a, int64_t b) {
    const int64_t tenths = (a > b ? a - b : b - a) * 10;
    if (tenths <= UINT32_MAX)
        return (int32_t)(uint32_t)tenths;
    pl7_raise(PL7_S_OVERFLOW);
    return 0;
}

int32_t pl7_delta_d(int32_t a, int32_t b) {
    int64_t from, to;
    return read_date(a, &from) && read_date(b, &to) ? tenths_between(from, to) : 0;
}

int32_t pl7_delta_dt(const int16_t *a, int32_t a_count, const int16_t *b, int32_t b_count) {
    int64_t from, to;
    return read_dt(a, a_count, &from) && read_dt(b, b_count, &to) ? tenths_between(from, to) : 0;
}

int32_t pl7_delta_tod(int32_t a, int32_t b) {
    int32_t from, to;
    return read_tod(a, &from) && read_tod(b, &to) ? tenths_between(from, to) : 0;
}

int32_t pl7_trans_time(int32_t tenths) {
    if ((uint32_t)tenths >= TENTHS_IN_10000_HOURS) {
        pl7_raise(PL7_S_STRING_FAULT);
        return 0;
    }
    /* The last half second would round up to a fifth digit of hours. */
    const int32_t seconds = least(rounded_seconds(tenths), TENTHS_IN_10000_HOURS / 10 - 1);
    return (int32_t)hours_minutes_seconds(seconds);
}
