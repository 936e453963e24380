/* Reading integers, durations, strings and dates. */
#include "../unit.h"

#include <pl7/literal.h>

enum { REFUSED = -1 };

typedef struct Case {
    const char *text;
    int64_t value;
} Case;

static void assert_cases(const char *(*read)(const char *, size_t, int64_t *), const Case *cases) {
    for (const Case *row = cases; row->text; row++) {
        int64_t value = 0;
        if ((read(row->text, strlen(row->text), &value) ? REFUSED : value) != row->value)
            fail_msg("%s was misread", row->text);
    }
}

TEST(integers) {
    static const Case CASES[] = {{"007", 7},
                                 {"1_000", 1000},
                                 {"16#fF00", 0xFF00},
                                 {"8#17", 15},
                                 {"2#0101", 5},
                                 {"4294967295", UINT32_MAX},
                                 {"4294967296", REFUSED},
                                 {"18446744073709551617", REFUSED},
                                 {"2#2", REFUSED},
                                 {"10#1", REFUSED},
                                 {"16#", REFUSED},
                                 {"_1", REFUSED},
                                 {"", REFUSED},
                                 {0}};
    assert_cases(pl7_read_integer, CASES);
}

TEST(durations) {
    static const Case CASES[] = {{"10ms", 10},
                                 {"t#250 MS", 250},
                                 {"1mn", 60000},
                                 {"2min", 120000},
                                 {"T#10.5s", 10500},
                                 {"time#1h_30m", 5400000},
                                 {"t#1d1ms", 86400001},
                                 {"10", REFUSED},
                                 {"ms", REFUSED},
                                 {"1s1h", REFUSED},
                                 {"0.5ms", REFUSED},
                                 {"99999999999h", REFUSED},
                                 {0}};
    assert_cases(pl7_read_duration, CASES);
}

static const char *read_date_and_time(const char *text, size_t length, int64_t *value) {
    return pl7_read_moment(text, length, PL7_DT, value);
}

static const char *read_time_of_day(const char *text, size_t length, int64_t *value) {
    return pl7_read_moment(text, length, PL7_TOD, value);
}

TEST(moments) {
    static const Case DATES[] = {{"1970-01-02-00:00:01", 86401},
                                 {"DT#2001-09-09-01:46:40", 1000000000},
                                 {"dt#09-Sep-2001-01:46:40", 1000000000},
                                 {"2001-02-29-00:00:00", REFUSED},
                                 {"1969-12-31-23:59:59", REFUSED},
                                 {"2001-09-09", REFUSED},
                                 {0}};
    static const Case TIMES[] = {
        {"TOD#23:59:59", 86399}, {"24:00:00", REFUSED}, {"12:30", REFUSED}, {0}};
    assert_cases(read_date_and_time, DATES);
    assert_cases(read_time_of_day, TIMES);
}

TEST(strings_become_windows_1252) {
    static const char TEXT[] = "'a$'$$$n$R$L$t$00$fF\\é€'";
    static const uint8_t BYTES[] = {'a', '\'', '$', 10, 13, 10, 9, 0, 0xFF, '\\', 0xE9, 0x80};
    static const char *const WRONG[] = {"'$'", "'$Z'", "'$4'", "'Ω'", "'", "abc"};
    uint8_t bytes[sizeof TEXT];
    size_t count = 0;
    assert_null(pl7_read_string(TEXT, strlen(TEXT), bytes, &count));
    assert_int_equal(count, sizeof BYTES);
    assert_memory_equal(bytes, BYTES, sizeof BYTES);
    for (size_t row = 0; row < COUNT_OF(WRONG); row++)
        assert_non_null(pl7_read_string(WRONG[row], strlen(WRONG[row]), bytes, &count));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(integers),
        cmocka_unit_test(durations),
        cmocka_unit_test(moments),
        cmocka_unit_test(strings_become_windows_1252),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
