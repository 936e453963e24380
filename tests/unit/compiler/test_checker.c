/* The places, types and widths that the checker works out. */
#include "fixture.h"

static const Stmt *statement(const char *text) {
    return first_section(checked(text))->body;
}

TEST(an_assignment_is_as_wide_as_its_widest_operand) {
    static const struct {
        const char *text;
        Type width;
        bool is_narrowed;
    } CASES[] = {{"%MW0 := %MW1 * %MW2;", TYPE_WORD, false},
                 {"%MW0 := %MW1 * 32767;", TYPE_WORD, false},
                 {"%MW0 := %MW1 * 32768;", TYPE_DWORD, true},
                 {"%MW0 := %MW1 * 3 / 4;", TYPE_DWORD, true},
                 {"%MW0 := %MW1 * %MW2 + %MD4;", TYPE_DWORD, true},
                 {"%MD0 := %MW2 * %MW3;", TYPE_DWORD, false},
                 {"%MF0 := %MF2 * 2.0;", TYPE_REAL, false}};
    for (size_t row = 0; row < COUNT_OF(CASES); row++) {
        const Expr *value = statement(CASES[row].text)->value;
        assert_int_equal(value->op == OP_NARROW, CASES[row].is_narrowed);
        value = CASES[row].is_narrowed ? value->left : value;
        assert_int_equal(value->type, CASES[row].width);
        assert_int_equal(value->left->type, CASES[row].width);
    }
}

TEST(an_index_decides_its_own_width) {
    assert_int_equal(statement("%MD0 := %MD10[%MW2 + %MW3];")->value->place->index->type,
                     TYPE_WORD);
}

TEST(a_based_literal_is_zero_extended_beside_a_double_word) {
    assert_int_equal(statement("%MW0 := 16#FFFF;")->value->integer, -1);
    assert_int_equal(statement("%MD0 := 16#FFFF;")->value->integer, 65535);
    assert_int_equal(statement("%MD0 := 16#FFFFFFFF;")->value->integer, -1);
    assert_int_equal(statement("%M0 := %MD0 = 16#8000;")->value->right->integer, 32768);
}

TEST(overlays_cover_their_bytes) {
    static const struct {
        const char *text;
        int32_t first, end;
    } CASES[] = {{"%MB11 := 0;", 11, 12},    {"%MW5 := 0;", 10, 12},
                 {"%MD5 := 0;", 10, 14},     {"%MF5:3 := 0.0;", 10, 22},
                 {"%MD10[2] := 0;", 28, 32}, {"%MW10[-1] := 0;", 18, 20}};
    for (size_t row = 0; row < COUNT_OF(CASES); row++) {
        const Place *place = statement(CASES[row].text)->target;
        assert_null(place->index);
        assert_int_equal(first_byte(place), CASES[row].first);
        assert_int_equal(end_byte(place), CASES[row].end);
    }
}

TEST(a_symbol_stands_for_its_address) {
    const Stmt *first = statement("VAR Level AT %MW10; Delay AT %TM1; END_VAR "
                                  "level:X3 := Delay.Q; Level:4 := %IW3.0.2;");
    assert_string_equal(place_text(&arena, first->target), "%MW10:X3");
    assert_string_equal(place_text(&arena, first->value->place), "%TM1.Q");
    assert_string_equal(place_text(&arena, first->next->target), "%MW10:4");
}

TEST(only_a_bit_whose_edge_is_tested_has_a_history) {
    const Stmt *first = statement("%M1 := RE %M2; %M2 := %M3;");
    assert_false(keeps_history(first->target));
    assert_true(keeps_history(first->next->target));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(an_assignment_is_as_wide_as_its_widest_operand),
        WITH_FIXTURE(an_index_decides_its_own_width),
        WITH_FIXTURE(a_based_literal_is_zero_extended_beside_a_double_word),
        WITH_FIXTURE(overlays_cover_their_bytes),
        WITH_FIXTURE(a_symbol_stands_for_its_address),
        WITH_FIXTURE(only_a_bit_whose_edge_is_tested_has_a_history),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
