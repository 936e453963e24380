/* PC3000's dates and durations, against gmtime and strftime and by round trips. */
#include "fixtures.h"

#include <time.h>

enum { DAY = 86400 };

static void assert_formats(void (*write)(pl7_text *, uint32_t), uint32_t (*read)(const pl7_text *),
                           uint32_t value, const char *wanted) {
    pl7_text text;
    write(&text, value);
    assert_string_equal(string_of(&text), wanted);
    assert_int_equal(read(&text), value);
}

/* A 32-bit time_t cannot check the dates after 2038. */
static uint32_t last_checked_second(void) {
    return sizeof(time_t) > 4 ? UINT32_MAX : INT32_MAX;
}

static void every_date_agrees_with_gmtime(void **state) {
    (void)state;
    for (uint32_t day = 0; day <= last_checked_second() / DAY; day++) {
        const uint32_t date = day * DAY;
        const struct tm *parts = gmtime(&(time_t){date});
        char wanted[40];
        strftime(wanted, sizeof wanted, "%Y-%m-%d", parts);
        assert_formats(pl7_pc3000_date_to_string, pl7_pc3000_string_to_date, date, wanted);
        if (parts->tm_year >= 170)
            continue; /* two digits reach 2069 */
        const int month = parts->tm_mon + 1;
        const int year = parts->tm_year % 100;
        snprintf(wanted, sizeof wanted, "%02d-%02d-%02d", parts->tm_mday, month, year);
        assert_formats(pl7_pc3000_date_to_euro_string, pl7_pc3000_euro_string_to_date, date,
                       wanted);
        snprintf(wanted, sizeof wanted, "%02d-%02d-%02d", month, parts->tm_mday, year);
        assert_formats(pl7_pc3000_date_to_us_string, pl7_pc3000_us_string_to_date, date, wanted);
    }
}

static void every_time_of_day_agrees_with_gmtime(void **state) {
    (void)state;
    for (uint32_t tod = 0; tod < DAY; tod++) {
        char wanted[16];
        strftime(wanted, sizeof wanted, "%H:%M:%S", gmtime(&(time_t){tod}));
        assert_formats(pl7_pc3000_time_of_day_to_string, pl7_pc3000_string_to_time_of_day, tod,
                       wanted);
        assert_formats(pl7_pc3000_time_to_hms_string, pl7_pc3000_hms_string_to_time, tod * 1000,
                       wanted);
    }
}

static void durations_survive_every_round_trip(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const uint32_t time = round ? random_udint() : UINT32_MAX;
        pl7_text text;
        pl7_pc3000_time_to_string(&text, time);
        assert_int_equal(pl7_pc3000_string_to_time(&text), time);
        pl7_pc3000_time_to_hms_string(&text, time);
        assert_int_equal(pl7_pc3000_hms_string_to_time(&text), time - time % 1000);
        pl7_pc3000_time_to_dhms_string(&text, time);
        assert_int_equal(pl7_pc3000_dhms_string_to_time(&text), time - time % 1000);
        assert_int_equal(pl7_pc3000_real_to_time(pl7_pc3000_time_to_real(time)), time);
    }
}

static void a_duration_is_read_up_to_its_first_fault(void **state) {
    (void)state;
    static const struct {
        const char *text;
        uint32_t milliseconds;
    } CASES[] = {{"", 0},
                 {"15", 0},
                 {"2s15", 2000},
                 {"2s1m", 2000},
                 {"2s 5ms", 2000},
                 {" 1M_5mS", 60005},
                 {"1.5m20s", 90000},
                 {".25d", 21600000},
                 {"0.0005s", 1},
                 {"0.00049999999999999999999s", 0},
                 {"90m", 5400000},
                 {"-1s", 0},
                 {"50d", UINT32_MAX},
                 {"99999999999999999999d", UINT32_MAX}};
    for (size_t i = 0; i < sizeof CASES / sizeof *CASES; i++)
        assert_int_equal(pl7_pc3000_string_to_time(text_of(CASES[i].text)), CASES[i].milliseconds);
}

static void an_impossible_date_is_the_first(void **state) {
    (void)state;
    static const char *const DATES[] = {
        "",           "1991-09",    "1991/09/02", "1991-02-29", "2100-02-29",
        "1991-13-01", "1991-09-00", "1969-12-31", "2106-02-08", "99999999999-01-01"};
    for (size_t i = 0; i < sizeof DATES / sizeof *DATES; i++)
        assert_int_equal(pl7_pc3000_string_to_date(text_of(DATES[i])), 0);
}

static void any_text_gives_a_date_or_time_of_its_type(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const pl7_text text = random_text(round % 4 ? "0001112299--::.dhms" : NULL);
        assert_int_equal(pl7_pc3000_string_to_date(&text) % DAY, 0);
        assert_int_equal(pl7_pc3000_euro_string_to_date(&text) % DAY, 0);
        assert_int_equal(pl7_pc3000_us_string_to_date(&text) % DAY, 0);
        assert_in_range(pl7_pc3000_string_to_time_of_day(&text), 0, DAY - 1);
        const uint32_t time = pl7_pc3000_dhms_string_to_time(&text);
        assert_true(time % 1000 == 0 || time == UINT32_MAX);

        pl7_text other_tail = text;
        memset(other_tail.bytes + text.length, 's', sizeof text.bytes - text.length);
        assert_int_equal(pl7_pc3000_string_to_time(&text), pl7_pc3000_string_to_time(&other_tail));
    }
}

static uint32_t clamped(int64_t value) {
    return value < 0 ? 0 : value > UINT32_MAX ? UINT32_MAX : (uint32_t)value;
}

static void arithmetic_agrees_with_64_bits(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const uint32_t a = random_udint();
        const uint32_t b = random_udint();
        const int64_t wide = a;
        assert_int_equal(pl7_pc3000_add_time_to_time(a, b), clamped(wide + b));
        assert_int_equal(pl7_pc3000_sub_time_from_time(a, b), clamped(wide - b));
        assert_int_equal(pl7_pc3000_add_date_and_time_t(a, b), clamped(wide + b / 1000));
        assert_int_equal(pl7_pc3000_sub_date_and_time_t(a, b), clamped(wide - b / 1000));
        assert_int_equal(pl7_pc3000_time_between(a, b), clamped((wide - b) * 1000));
        assert_int_equal(pl7_pc3000_add_tod_time(a, b), (wide + b / 1000) % DAY);
        assert_int_equal(pl7_pc3000_sub_tod_time(a, b), (wide + 50 * DAY - b / 1000) % DAY);
        assert_int_equal(pl7_pc3000_mul_time_by_real(a, 2.5), clamped((wide * 5 + 1) / 2));
        assert_int_equal(pl7_pc3000_concat_date_tod(pl7_pc3000_date(a), pl7_pc3000_time_of_day(a)),
                         a);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(every_date_agrees_with_gmtime),
        cmocka_unit_test(every_time_of_day_agrees_with_gmtime),
        cmocka_unit_test(durations_survive_every_round_trip),
        cmocka_unit_test(a_duration_is_read_up_to_its_first_fault),
        cmocka_unit_test(an_impossible_date_is_the_first),
        cmocka_unit_test(any_text_gives_a_date_or_time_of_its_type),
        cmocka_unit_test(arithmetic_agrees_with_64_bits),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
