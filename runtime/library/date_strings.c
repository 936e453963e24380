/* Dates, times of day and durations as strings. */
#include "library/digits.h"
#include "library/moments.h"

/* Replaces each star, from the last, by a BCD digit, from the lowest. */
static void fill_stars(uint8_t *text, int32_t size, uint32_t bcd) {
    while (size-- > 0)
        if (text[size] == '*') {
            text[size] = (uint8_t)('0' + (bcd & 15));
            bcd >>= 4;
        }
}

void pl7_date_to_string(uint8_t *dest, int32_t count, int32_t date) {
    uint8_t text[] = "****-**-**";
    int64_t seconds;
    if (read_date(date, &seconds))
        fill_stars(text, sizeof text, (uint32_t)date);
    pl7_string_assign(dest, count, text, sizeof text);
}

void pl7_tod_to_string(uint8_t *dest, int32_t count, int32_t tod) {
    uint8_t text[] = "**:**:**";
    int32_t seconds;
    if (read_tod(tod, &seconds))
        fill_stars(text, sizeof text, (uint32_t)tod >> 8);
    pl7_string_assign(dest, count, text, sizeof text);
}

void pl7_dt_to_string(uint8_t *dest, int32_t count, const int16_t *dt, int32_t dt_count) {
    uint8_t text[] = "****-**-**-**:**:**";
    int64_t seconds;
    if (read_dt(dt, dt_count, &seconds)) {
        fill_stars(text, sizeof "****-**-**", (uint32_t)pl7_concatw(dt[2], dt[3]));
        fill_stars(text, sizeof text, (uint32_t)pl7_concatw(dt[0], dt[1]) >> 8);
    }
    pl7_string_assign(dest, count, text, sizeof text);
}

void pl7_time_to_string(uint8_t *dest, int32_t count, int32_t tenths) {
    uint8_t text[] = "HHHHHH:MM:SS.D";
    const uint32_t seconds = (uint32_t)tenths / 10;
    write_digits(text, 6, seconds / 3600);
    write_digits(text + 7, 2, seconds / 60 % 60);
    write_digits(text + 10, 2, seconds % 60);
    write_digits(text + 13, 1, (uint32_t)tenths % 10);
    pl7_string_assign(dest, count, text, sizeof text);
}
