/* Reading PL7 addresses. */
#include "../unit.h"

#include <pl7/address.h>

static pl7_address read_whole(const char *text) {
    pl7_address address;
    assert_null(pl7_read_address(&text, &address));
    assert_string_equal(text, "");
    return address;
}

TEST(each_form_gives_its_parts) {
    static const struct {
        const char *text;
        pl7_area area;
        pl7_type type;
        int32_t number, rank;
        const char *group;
    } CASES[] = {{"%M7", PL7_AREA_INTERNAL, PL7_BIT, 7, -1, "%M"},
                 {"%mb010", PL7_AREA_INTERNAL, PL7_BYTE, 10, -1, "%MW"},
                 {"%KF4", PL7_AREA_CONSTANT, PL7_REAL, 4, -1, "%KW"},
                 {"%SD18", PL7_AREA_SYSTEM, PL7_DWORD, 18, -1, "%SW"},
                 {"%IX104.5", PL7_AREA_INPUT, PL7_BIT, 5, -1, "%I104"},
                 {"%Q3 . 127", PL7_AREA_OUTPUT, PL7_BIT, 127, -1, "%Q3"},
                 {"%IW3.0.2", PL7_AREA_INPUT, PL7_WORD, 0, 2, "%IW3"},
                 {"%ID3.1", PL7_AREA_INPUT, PL7_DWORD, 1, -1, "%IW3"},
                 {"%I1.3.ERR", PL7_AREA_INPUT, PL7_BIT, 3, -1, "%I1.ERR"},
                 {"%I102.mod.err", PL7_AREA_INPUT, PL7_BIT, 0, -1, "%I102.MOD.ERR"},
                 {"%I\\0.2.34\\1.2", PL7_AREA_INPUT, PL7_BIT, 2, -1, "%I\\0.2.34\\1"},
                 {"%MW2.0.3", PL7_AREA_MODULE, PL7_WORD, 0, 3, "%MW2"},
                 {"%KW1.MOD.2", PL7_AREA_MODULE_CONSTANT, PL7_WORD, 0, 2, "%KW1.MOD"},
                 {"%NW{1}2", PL7_AREA_MODULE, PL7_WORD, 2, -1, "%NW{1}"}};
    for (size_t row = 0; row < COUNT_OF(CASES); row++) {
        const pl7_address address = read_whole(CASES[row].text);
        assert_string_equal(address.group, CASES[row].group);
        assert_int_equal(address.area, CASES[row].area);
        assert_int_equal(address.type, CASES[row].type);
        assert_int_equal(address.number, CASES[row].number);
        assert_int_equal(address.rank, CASES[row].rank);
    }
    assert_true(read_whole("%IW1").is_whole_module);
    assert_false(read_whole("%IW1.0").is_whole_module);
}

TEST(blocks_and_steps_are_told_apart) {
    assert_int_equal(read_whole("%TM254").area, PL7_AREA_TIMER);
    assert_int_equal(read_whole("%T1").area, PL7_AREA_TIMER7);
    assert_int_equal(read_whole("%MN1").area, PL7_AREA_MONOSTABLE);
    assert_int_equal(read_whole("%DR1").area, PL7_AREA_DRUM);
    assert_int_equal(read_whole("%XM2").area, PL7_AREA_MACRO);
    assert_int_equal(read_whole("%X2").macro, PL7_IN_CHART);
    assert_int_equal(read_whole("%X2.5").macro, 2);
    assert_int_equal(read_whole("%X2.5").number, 5);
    assert_int_equal(read_whole("%X2.out").number, PL7_STEP_OUT);
}

TEST(reading_stops_before_a_suffix) {
    static const char *const CASES[][2] = {
        {"%TM1.V", ".V"}, {"%MW0:X3", ":X3"}, {"%X2.IN.T", ".T"}, {"%I1.0 AND", " AND"}};
    for (size_t row = 0; row < COUNT_OF(CASES); row++) {
        const char *text = CASES[row][0];
        pl7_address address;
        assert_null(pl7_read_address(&text, &address));
        assert_string_equal(text, CASES[row][1]);
    }
}

TEST(what_does_not_exist_is_refused) {
    static const char *const CASES[] = {
        "",      "M0",      "%",       "%MW",    "%Z1",       "%K0",    "%SF0",
        "%SD0",  "%I1",     "%I1.128", "%IB1.0", "%Q1.0.ERR", "%TM255", "%C99999999999",
        "%M1.0", "%I\\1.2", "%NW{1"};
    for (size_t row = 0; row < COUNT_OF(CASES); row++) {
        const char *text = CASES[row];
        pl7_address address;
        if (!pl7_read_address(&text, &address))
            fail_msg("%s was accepted", CASES[row]);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_form_gives_its_parts),
        cmocka_unit_test(blocks_and_steps_are_told_apart),
        cmocka_unit_test(reading_stops_before_a_suffix),
        cmocka_unit_test(what_does_not_exist_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
