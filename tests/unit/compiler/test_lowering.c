/* What is left of ST, IL and Grafcet after lowering. */
#include "fixture.h"

#include "lower/lower.h"

typedef struct Census {
    Visitor visitor;
    int statements[STMT_CALL_PART + 1], expressions[EXPR_SITE + 1];
} Census;

static void count_statement(Visitor *visitor, Stmt *statement) {
    ((Census *)visitor)->statements[statement->kind]++;
}

static void count_expression(Visitor *visitor, Expr *expr) {
    ((Census *)visitor)->expressions[expr->kind]++;
}

static Census lowered(const char *text, bool optimises) {
    Program *program = checked(text);
    lower_program(program, (LowerOptions){.optimises = optimises});
    Census census = {.visitor = {.statement = count_statement, .expression = count_expression}};
    for (size_t rank = 0; rank < program->routines.count; rank++)
        visit_statements(&census.visitor, program->routines.items[rank]->body);
    return census;
}

TEST(nothing_of_the_three_languages_remains) {
    static const char TEXT[] =
        "SECTION A FOR %MW0 := 0 TO %MW1 DO WHILE RE %M0 DO REPEAT HALT; UNTIL %M1 END_REPEAT; "
        "END_WHILE; END_FOR; END_SECTION\n"
        "GRAFCET G INITIAL_STEP 0: ACTION N1: LD %M0\nMPS\nAND( %M1\nORF %M2\n)\nN\nST %M3\nMRD\n"
        "S %M4\nMPP\nIN %TM0\nEND_ACTION END_STEP\n"
        "TRANSITION FROM 0 TO 0: LDR %M5\nEND_TRANSITION END_GRAFCET";
    for (int optimises = 0; optimises < 2; optimises++) {
        const Census census = lowered(TEXT, optimises);
        assert_true(census.statements[STMT_LOOP] >= 3);
        for (int kind = STMT_WHILE; kind <= STMT_IL_ACT; kind++)
            assert_int_equal(census.statements[kind], 0);
        assert_int_equal(census.expressions[EXPR_ACCUMULATOR], 0);
        assert_int_equal(census.expressions[EXPR_HISTORY], 0);
    }
}

TEST(only_an_index_that_varies_is_checked) {
    assert_int_equal(lowered("%MW0 := %MW10[%MW1];", false).statements[STMT_CHECK_INDEX], 1);
    assert_int_equal(lowered("%MW0 := %MW10[3];", false).statements[STMT_CHECK_INDEX], 0);
}

TEST(an_index_that_a_count_settles_needs_no_check_and_no_second_loop) {
    const Census settled = lowered("FOR %MW9 := 0 TO 7 DO INC %MW0[%MW9 + 1]; END_FOR;", true);
    assert_int_equal(settled.statements[STMT_CHECK_INDEX], 0);
    assert_int_equal(settled.statements[STMT_LOOP], 1);
    assert_int_equal(
        lowered("FOR %MW9 := 0 TO 8 DO INC %MW0[%MW9 + 1]; END_FOR;", true).statements[STMT_LOOP],
        2);
}

TEST(a_loop_polls_so_that_the_watchdog_can_end_it) {
    assert_int_equal(lowered("WHILE %M0 DO INC %MW0; END_WHILE;", false).statements[STMT_POLL], 1);
    assert_int_equal(lowered("%L1: IF %M0 THEN JUMP %L1; END_IF;", false).statements[STMT_POLL], 1);
    assert_int_equal(lowered("IF %M0 THEN JUMP %L1; END_IF; %L1: ;", false).statements[STMT_POLL],
                     0);
}

TEST(a_write_keeps_a_history_only_if_an_edge_needs_it) {
    const int plain = lowered("%M0 := %M1; %M2 := RE %M3;", false).statements[STMT_ASSIGN];
    assert_true(lowered("%M0 := %M1; %M2 := RE %M0;", false).statements[STMT_ASSIGN] > plain);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(nothing_of_the_three_languages_remains),
        WITH_FIXTURE(only_an_index_that_varies_is_checked),
        WITH_FIXTURE(an_index_that_a_count_settles_needs_no_check_and_no_second_loop),
        WITH_FIXTURE(a_loop_polls_so_that_the_watchdog_can_end_it),
        WITH_FIXTURE(a_write_keeps_a_history_only_if_an_edge_needs_it),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
