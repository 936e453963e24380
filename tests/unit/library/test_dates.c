/* Dates, durations and the clock functions, against gmtime and strftime. */
#include "support.h"

#include <pl7/calendar.h>

#include <time.h>

enum { ROUNDS = 30000 };

static const int64_t FIRST = 631152000, LAST = 4102444799;

typedef struct Moment {
    int16_t dt[4];
    int32_t date, tod;
    int weekday;
    char text[32];
} Moment;

/* Keeps to what gmtime can do where time_t has 32 bits. */
static int64_t latest(void) {
    return sizeof(time_t) > 4 ? LAST : INT32_MAX - 0x20000000;
}

static int64_t random_seconds(void) {
    return FIRST + (int64_t)random_bits() % (latest() - FIRST + 1);
}

static int32_t bcd_of(const char *format, const struct tm *fields) {
    char text[16];
    strftime(text, sizeof text, format, fields);
    return (int32_t)strtoul(text, NULL, 16);
}

static Moment moment_at(int64_t seconds) {
    const time_t time = (time_t)seconds;
    const struct tm *fields = gmtime(&time);
    Moment moment = {.date = bcd_of("%Y%m%d", fields),
                     .tod = bcd_of("%H%M%S00", fields),
                     .weekday = bcd_of("%u", fields)};
    memcpy(moment.dt, &moment.tod, sizeof moment.tod);
    memcpy(moment.dt + 2, &moment.date, sizeof moment.date);
    strftime(moment.text, sizeof moment.text, "%Y-%m-%d-%H:%M:%S", fields);
    return moment;
}

TEST(sums_match_gmtime) {
    for (int round = 0; round < ROUNDS; round++) {
        const int64_t start = random_seconds();
        const uint32_t tenths = random_bits() >> (round % 32);
        const bool adds = random_in(0, 1);
        const int64_t end = start + ((int64_t)tenths + 5) / 10 * (adds ? 1 : -1);
        const int64_t bounded = end < FIRST ? FIRST : end > LAST ? LAST : end;
        Moment moment = moment_at(start);
        assert_int_equal((adds ? pl7_add_tod : pl7_sub_tod)(moment.tod, (int32_t)tenths),
                         moment_at(end).tod);
        assert_int_equal(take_flags(), moment.date == moment_at(end).date ? 0 : S17);
        (adds ? pl7_add_dt : pl7_sub_dt)(moment.dt, 4, moment.dt, 4, (int32_t)tenths);
        const Moment expected = moment_at(bounded);
        assert_memory_equal(moment.dt, expected.dt, sizeof moment.dt);
        assert_int_equal(take_flags(), bounded == end ? 0 : S17);
    }
}

static void expect_tenths(int32_t actual, int64_t seconds) {
    const int64_t tenths = llabs(seconds) * 10;
    assert_int_equal((uint32_t)actual, tenths > UINT32_MAX ? 0 : tenths);
    assert_int_equal(take_flags(), tenths > UINT32_MAX ? S18 : 0);
}

TEST(differences_are_absolute_and_unsigned) {
    for (int round = 0; round < ROUNDS; round++) {
        const int64_t from = random_seconds(), to = random_seconds();
        const Moment a = moment_at(from), b = moment_at(to);
        expect_tenths(pl7_delta_dt(a.dt, 4, b.dt, 4), from - to);
        expect_tenths(pl7_delta_d(a.date, b.date), (from / 86400 - to / 86400) * 86400);
        expect_tenths(pl7_delta_tod(a.tod, b.tod), from % 86400 - to % 86400);
    }
}

TEST(dates_as_text_match_strftime) {
    for (int round = 0; round < ROUNDS; round++) {
        Moment moment = moment_at(random_seconds());
        char text[20];
        pl7_dt_to_string((uint8_t *)text, 20, moment.dt, 4);
        assert_string_equal(text, moment.text);
        pl7_tod_to_string((uint8_t *)text, 9, moment.tod);
        assert_string_equal(text, moment.text + 11);
        moment.text[10] = 0;
        pl7_date_to_string((uint8_t *)text, 11, moment.date);
        assert_string_equal(text, moment.text);
        assert_int_equal(take_flags(), 0);
    }
}

TEST(durations_match_printf) {
    for (int round = 0; round < ROUNDS; round++) {
        const unsigned tenths = random_bits() >> (round % 32);
        char text[15], expected[32];
        pl7_time_to_string((uint8_t *)text, sizeof text, (int32_t)tenths);
        snprintf(expected, sizeof expected, "%06u:%02u:%02u.%u", tenths / 36000, tenths / 600 % 60,
                 tenths / 10 % 60, tenths % 10);
        assert_string_equal(text, expected);
        const bool fits = tenths < 360000000;
        const unsigned seconds = fits ? (tenths + 5) / 10 : 0;
        snprintf(expected, sizeof expected, "%u%02u%02u", seconds / 3600, seconds / 60 % 60,
                 seconds % 60);
        assert_int_equal((uint32_t)pl7_trans_time((int32_t)tenths), strtoul(expected, NULL, 16));
        assert_int_equal(take_flags(), fits ? 0 : S15);
    }
}

TEST(a_damaged_date_is_refused_or_is_a_date) {
    for (int round = 0; round < ROUNDS; round++) {
        Moment moment = moment_at(random_seconds());
        const int digit = random_in(2, 15);
        moment.dt[digit / 4] ^= (int16_t)(random_in(1, 15) << digit % 4 * 4);
        int16_t result[4];
        pl7_add_dt(result, 4, moment.dt, 4, 0);
        const int16_t year_one[] = {0, 0, 0x0101, 1};
        const int flags = take_flags();
        assert_memory_equal(result, flags == S17 ? year_one : moment.dt, sizeof result);
    }
}

TEST(short_tables_are_not_overrun) {
    const Moment moment = moment_at(FIRST);
    for (int32_t count = 0; count < 4; count++) {
        int16_t *words = exact_copy(moment.dt, (size_t)count * 2);
        assert_int_equal(pl7_delta_dt(moment.dt, 4, words, count), 0);
        assert_int_equal(take_flags(), S17);
        pl7_wrtc(words, count);
        assert_int_equal(take_flags(), S17);
        pl7_rrtc(words, count);
        assert_int_equal(take_flags(), S17);
        pl7_ptc(words, count);
        assert_int_equal(take_flags(), S17);
        pl7_sub_dt(words, count, moment.dt, 4, 0);
        assert_int_equal(take_flags(), S17);
        free(words);
    }
}

static bool is_between(int32_t value, int32_t first, int32_t last) {
    return (uint32_t)value - (uint32_t)first <= (uint32_t)last - (uint32_t)first;
}

TEST(the_clock_reads_back_and_drives_schedules) {
    for (int round = 0; round < ROUNDS; round++) {
        const Moment now = moment_at(random_seconds());
        const Moment first = round % 8 == 0 ? now : moment_at(random_seconds());
        const Moment last = round % 8 == 1 ? now : moment_at(random_seconds());
        const int16_t week = (int16_t)random_bits();
        int16_t read[4];
        uint8_t is_inside;
        pl7_wrtc(now.dt, 4);
        pl7_rrtc(read, 4);
        assert_memory_equal(read, now.dt, sizeof read);
        assert_int_equal(pl7_day_of_week(), now.weekday);
        pl7_in_schedule(first.dt[2], last.dt[2], week, first.tod, last.tod, &is_inside);
        assert_int_equal(is_inside, (week & 0x80 >> now.weekday) &&
                                        is_between(now.dt[2], first.dt[2], last.dt[2]) &&
                                        is_between(now.tod, first.tod, last.tod));
        assert_int_equal(take_flags(), 0);
    }
}

TEST(the_last_stop_comes_as_a_dt) {
    const int16_t words[] = {0x0059, 0x2358, 0x1231, 0x2003, 0x0304};
    int16_t stop[5];
    memcpy(&pl7_system.SW[PL7_SW_LAST_STOP], words, sizeof words);
    pl7_ptc(stop, 5);
    assert_memory_equal(stop, ((int16_t[]){0x5900, 0x2358, 0x1231, 0x2003, 0x0304}), sizeof stop);
}

TEST(network_time_gives_one_moment_in_both_forms) {
    int16_t dt[4], milliseconds, status;
    int32_t seconds;
    pl7_r_ntpc(dt, 4, &seconds, &milliseconds, &status);
    const Moment expected = moment_at(INT64_C(315532800) + (uint32_t)seconds);
    assert_memory_equal(dt, expected.dt, sizeof dt);
    assert_in_range(milliseconds, 0, 999);
    assert_in_range(status, 0, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(sums_match_gmtime),
        cmocka_unit_test(differences_are_absolute_and_unsigned),
        cmocka_unit_test(dates_as_text_match_strftime),
        cmocka_unit_test(durations_match_printf),
        cmocka_unit_test(a_damaged_date_is_refused_or_is_a_date),
        cmocka_unit_test(short_tables_are_not_overrun),
        cmocka_unit_test(the_clock_reads_back_and_drives_schedules),
        cmocka_unit_test(the_last_stop_comes_as_a_dt),
        cmocka_unit_test(network_time_gives_one_moment_in_both_forms),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
