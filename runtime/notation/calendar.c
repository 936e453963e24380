/* Gregorian dates and their BCD forms. */
#include <pl7/calendar.h>

enum { DAYS_IN_400_YEARS = 146097, DAYS_FROM_MARCH_0000_TO_1970 = 719468 };

int32_t pl7_days_in_month(int32_t year, int32_t month) {
    if (month == 2)
        return year % 4 == 0 && (year % 100 != 0 || year % 400 == 0) ? 29 : 28;
    return month == 4 || month == 6 || month == 9 || month == 11 ? 30 : 31;
}

static bool within(int32_t value, int32_t lowest, int32_t highest) {
    return value >= lowest && value <= highest;
}

bool pl7_date_is_valid(const pl7_date *date) {
    return within(date->year, 1, 9999) && within(date->month, 1, 12) &&
           within(date->day, 1, pl7_days_in_month(date->year, date->month)) &&
           within(date->hour, 0, 23) && within(date->minute, 0, 59) && within(date->second, 0, 59);
}

/* Counting years from March puts the leap day last, so that months follow one formula. */
static int32_t days_before_year(int32_t year) {
    return year * 365 + year / 4 - year / 100 + year / 400;
}

static int32_t days_before_month(int32_t months_since_march) {
    return (153 * months_since_march + 2) / 5;
}

int64_t pl7_date_to_seconds(const pl7_date *date) {
    const int32_t days = days_before_year(date->year - (date->month <= 2)) +
                         days_before_month((date->month + 9) % 12) + date->day - 1 -
                         DAYS_FROM_MARCH_0000_TO_1970;
    return (int64_t)days * PL7_SECONDS_A_DAY + date->hour * 3600 + date->minute * 60 + date->second;
}

static int32_t whole_days(int64_t seconds) {
    return (int32_t)(seconds / PL7_SECONDS_A_DAY - (seconds % PL7_SECONDS_A_DAY < 0));
}

pl7_date pl7_date_from_seconds(int64_t seconds) {
    const int32_t days = whole_days(seconds) + DAYS_FROM_MARCH_0000_TO_1970;
    const int32_t time = (int32_t)(seconds - (int64_t)whole_days(seconds) * PL7_SECONDS_A_DAY);
    int32_t year = (int32_t)((int64_t)days * 400 / DAYS_IN_400_YEARS) + 1;
    while (days_before_year(year) > days)
        year--;
    const int32_t day_of_year = days - days_before_year(year);
    const int32_t months_since_march = (5 * day_of_year + 2) / 153;
    const int32_t month = (months_since_march + 2) % 12 + 1;
    return (pl7_date){.year = year + (month <= 2),
                      .month = month,
                      .day = day_of_year - days_before_month(months_since_march) + 1,
                      .hour = time / 3600,
                      .minute = time / 60 % 60,
                      .second = time % 60};
}

int32_t pl7_weekday(int64_t seconds) {
    return (whole_days(seconds) % 7 + 10) % 7 + 1; /* 1970 began on a Thursday */
}

uint32_t pl7_to_bcd(uint32_t value) {
    uint32_t bcd = 0;
    for (uint32_t shift = 0; shift < 32 && value; shift += 4, value /= 10)
        bcd |= value % 10 << shift;
    return bcd;
}

int32_t pl7_from_bcd(uint32_t bcd) {
    int32_t value = 0;
    for (int32_t weight = 1; bcd; weight *= 10, bcd >>= 4) {
        if ((bcd & 15) > 9)
            return -1;
        value += (int32_t)(bcd & 15) * weight;
    }
    return value;
}

void pl7_dt_write(int16_t *words, int64_t seconds) {
    const pl7_date date = pl7_date_from_seconds(seconds);
    words[0] = (int16_t)pl7_to_bcd((uint32_t)date.second * 100);
    words[1] = (int16_t)pl7_to_bcd((uint32_t)(date.hour * 100 + date.minute));
    words[2] = (int16_t)pl7_to_bcd((uint32_t)(date.month * 100 + date.day));
    words[3] = (int16_t)pl7_to_bcd((uint32_t)date.year);
}

static int32_t high_digits(int16_t word) {
    return pl7_from_bcd((uint16_t)word >> 8);
}

static int32_t low_digits(int16_t word) {
    return pl7_from_bcd((uint8_t)word);
}

bool pl7_dt_read(const int16_t *words, int64_t *seconds) {
    const pl7_date date = {.year = pl7_from_bcd((uint16_t)words[3]),
                           .month = high_digits(words[2]),
                           .day = low_digits(words[2]),
                           .hour = high_digits(words[1]),
                           .minute = low_digits(words[1]),
                           .second = high_digits(words[0])};
    if (!within(date.year, PL7_FIRST_YEAR, PL7_LAST_YEAR) || !pl7_date_is_valid(&date))
        return false;
    *seconds = pl7_date_to_seconds(&date);
    return true;
}
