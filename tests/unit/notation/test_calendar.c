/* Dates against the C library's, and their BCD forms. */
#include "../unit.h"

#include <pl7/calendar.h>

#include <time.h>

TEST(every_day_of_five_centuries_matches_gmtime) {
    /* A step just short of a day also goes through every time of day. */
    for (int64_t seconds = -INT64_C(6000000000); seconds < INT64_C(10000000000);
         seconds += PL7_SECONDS_A_DAY - 1) {
        const time_t moment = (time_t)seconds;
        if (moment != seconds)
            continue; /* beyond a 32-bit time_t */
        const struct tm *broken = gmtime(&moment);
        const pl7_date expected = {broken->tm_year + 1900, broken->tm_mon + 1, broken->tm_mday,
                                   broken->tm_hour,        broken->tm_min,     broken->tm_sec};
        const pl7_date date = pl7_date_from_seconds(seconds);
        assert_memory_equal(&date, &expected, sizeof date);
        assert_true(pl7_date_is_valid(&date));
        assert_int_equal(pl7_date_to_seconds(&expected), seconds);
        assert_int_equal(pl7_weekday(seconds), broken->tm_wday ? broken->tm_wday : 7);
    }
}

TEST(impossible_dates_are_invalid) {
    static const pl7_date DATES[] = {{2100, 2, 29, 0, 0, 0}, {2001, 4, 31, 0, 0, 0},
                                     {2001, 13, 1, 0, 0, 0}, {2001, 1, 0, 0, 0, 0},
                                     {2001, 1, 1, 24, 0, 0}, {2001, 1, 1, 0, 60, 0},
                                     {2001, 1, 1, 0, 0, 60}};
    for (size_t row = 0; row < COUNT_OF(DATES); row++)
        assert_false(pl7_date_is_valid(&DATES[row]));
}

TEST(bcd_is_the_decimal_digits_read_as_hexadecimal) {
    for (uint32_t value = 0; value <= 99999999; value += 9973) {
        char digits[12];
        snprintf(digits, sizeof digits, "%lu", (unsigned long)value);
        assert_int_equal(pl7_to_bcd(value), strtoul(digits, NULL, 16));
        assert_int_equal(pl7_from_bcd(pl7_to_bcd(value)), value);
    }
    assert_int_equal(pl7_from_bcd(0x1A0), -1);
}

TEST(a_date_and_time_is_four_bcd_words) {
    static const int16_t BILLIONTH_SECOND[] = {0x4000, 0x0146, 0x0909, 0x2001};
    int16_t words[4];
    int64_t seconds = 0;
    pl7_dt_write(words, 1000000000);
    assert_memory_equal(words, BILLIONTH_SECOND, sizeof words);
    assert_true(pl7_dt_read(words, &seconds));
    assert_int_equal(seconds, 1000000000);
    assert_false(pl7_dt_read((const int16_t[]){0, 0, 0x1231, 0x1989}, &seconds));
    assert_false(pl7_dt_read((const int16_t[]){0, 0x000A, 0x0101, 0x2001}, &seconds));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_day_of_five_centuries_matches_gmtime),
        cmocka_unit_test(impossible_dates_are_invalid),
        cmocka_unit_test(bcd_is_the_decimal_digits_read_as_hexadecimal),
        cmocka_unit_test(a_date_and_time_is_four_bcd_words),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
