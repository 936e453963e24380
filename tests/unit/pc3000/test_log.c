/* The PC3000 error log: merging, its bound, and its counters. */
#include "fixtures.h"

static void report_at(const char *place) {
    pl7_pc3000_place = place;
    pl7_pc3000_report(PL7_PC3000_ZERO_DIVISOR, PL7_PC3000_OP_NONE);
}

static void a_repeat_only_counts(void **state) {
    (void)state;
    static const char same_text_elsewhere[] = "oven.st:4";
    clear_log();
    pl7_now = 120;
    report_at("oven.st:4");
    pl7_now = 130;
    report_at(same_text_elsewhere);
    assert_int_equal(pl7_pc3000_log.count, 1);
    assert_string_equal(pl7_pc3000_log.entries[0].place, "oven.st:4");
    assert_int_equal(pl7_pc3000_log.entries[0].count, 2);
    assert_int_equal(pl7_pc3000_log.entries[0].time, 120);
}

static void place_code_and_operation_each_make_an_entry(void **state) {
    (void)state;
    clear_log();
    report_at(NULL);
    report_at("oven.st:4");
    report_at(NULL);
    report_at("oven.st:41");
    pl7_pc3000_report(PL7_PC3000_INVALID, PL7_PC3000_OP_NONE);
    pl7_pc3000_report(PL7_PC3000_INVALID, PL7_PC3000_OP_SQRT);
    assert_int_equal(pl7_pc3000_log.count, 5);
    assert_int_equal(pl7_pc3000_log.entries[0].count, 2);
}

static void a_full_log_drops_new_kinds_and_counts_old_ones(void **state) {
    (void)state;
    static char places[PL7_PC3000_LOG_SIZE + 3][24];
    clear_log();
    for (int line = 0; line < PL7_PC3000_LOG_SIZE + 3; line++) {
        snprintf(places[line], sizeof places[line], "oven.st:%d", line);
        report_at(places[line]);
    }
    report_at(places[7]);
    assert_int_equal(pl7_pc3000_log.count, PL7_PC3000_LOG_SIZE);
    assert_int_equal(pl7_pc3000_log.dropped, 3);
    assert_int_equal(pl7_pc3000_log.entries[7].count, 2);

    pl7_pc3000_log.entries[7].count = pl7_pc3000_log.dropped = UINT32_MAX;
    report_at(places[7]);
    report_at("elsewhere.st:1");
    assert_int_equal(pl7_pc3000_log.entries[7].count, UINT32_MAX);
    assert_int_equal(pl7_pc3000_log.dropped, UINT32_MAX);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(a_repeat_only_counts),
        cmocka_unit_test(place_code_and_operation_each_make_an_entry),
        cmocka_unit_test(a_full_log_drops_new_kinds_and_counts_old_ones),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
