/* The functions that read or set the PLC's real-time clock. */
#include "library/moments.h"

#include <pl7/drifts.h>

enum { STOP_WORDS = 5, SUNDAY = 7, A_LEAP_YEAR = 0x2000, MINUTE = 60, DAY = 86400 };

void pl7_rrtc(int16_t *dt, int32_t count) {
    const int64_t now = pl7_rtc_read();
    pl7_hint_at_calendar(now - now % MINUTE + MINUTE); /* a scenario knows about the seconds */
    store_dt(dt, count, now);
}

void pl7_wrtc(const int16_t *dt, int32_t count) {
    int64_t seconds;
    pl7_hint_at_calendar(0);
    if (read_dt(dt, count, &seconds))
        pl7_rtc_write(seconds);
}

/* %SW54 has the seconds in its low byte, and a DT in its high one. */
void pl7_ptc(int16_t *stop, int32_t count) {
    const int16_t *last = &pl7_system.SW[PL7_SW_LAST_STOP];
    const int16_t words[] = {(int16_t)((uint16_t)last[0] << 8), last[1], last[2], last[3], last[4]};
    store_words(stop, count, words, STOP_WORDS);
}

int16_t pl7_day_of_week(void) {
    const int64_t now = pl7_rtc_read();
    pl7_hint_at_calendar(now - now % DAY + DAY);
    return (int16_t)pl7_rtc_weekday(now);
}

static bool is_day_of_year(int16_t month_and_day) {
    int64_t seconds;
    return read_date(pl7_concatw(month_and_day, A_LEAP_YEAR), &seconds);
}

/* A range that ends before it begins passes through midnight, or the new year. */
static bool is_in_cycle(int32_t value, int32_t first, int32_t last) {
    return first <= last ? value >= first && value <= last : value >= first || value <= last;
}

void pl7_in_schedule(int16_t first_day, int16_t last_day, int16_t week, int32_t first_time,
                     int32_t last_time, uint8_t *is_inside) {
    int32_t first_second, last_second;
    if (!is_day_of_year(first_day) || !is_day_of_year(last_day) ||
        !read_tod(first_time, &first_second) || !read_tod(last_time, &last_second)) {
        *is_inside = 0;
        return;
    }
    const int64_t now = pl7_rtc_read();
    const pl7_date date = pl7_date_from_seconds(now);
    const int32_t today = (int32_t)pl7_to_bcd((uint32_t)(date.month * 100 + date.day));
    const int32_t second = date.hour * 3600 + date.minute * 60 + date.second;
    pl7_hint_at_calendar(now - second + (second < first_second ? first_second : DAY));
    pl7_hint_at_calendar(now - second + (second <= last_second ? last_second + 1 : DAY));
    *is_inside = ((uint16_t)week >> (SUNDAY - pl7_rtc_weekday(now)) & 1) &&
                 is_in_cycle(today, first_day, last_day) &&
                 is_in_cycle(second, first_second, last_second);
}
