/* The table of names, and spelling suggestions. */
#include "fixture.h"

TEST(names_ignore_case_but_not_accents) {
    assert_true(same_name("Arrêt_1", "ARRÊT_1"));
    assert_true(same_name("œil", "ŒIL"));
    assert_true(same_name("насос", "НАСОС"));
    assert_false(same_name("Arret", "Arrêt"));
    assert_false(same_name("Pump", "Pump2"));
    assert_int_equal(name_rank("fast", (const char *const[]){"MAST", "FAST", NULL}), 1);
    assert_int_equal(name_rank("slow", (const char *const[]){"MAST", "FAST", NULL}), -1);
}

TEST(a_map_finds_every_name_in_any_case) {
    static int values[3000];
    NameMap map = {0};
    assert_null(map_find(&map, "Débit0"));
    for (int rank = 0; rank < 3000; rank++)
        map_put(&arena, &map, arena_format(&arena, "Débit%d", rank), &values[rank]);
    for (int rank = 0; rank < 3000; rank++)
        assert_ptr_equal(map_find(&map, arena_format(&arena, "DÉBIT%d", rank)), &values[rank]);
    assert_null(map_find(&map, "Débit3000"));
    map_put(&arena, &map, "dÉbit7", &values[0]);
    assert_ptr_equal(map_find(&map, "Débit7"), &values[0]);
    assert_int_equal(map.count, 3000);
}

/* 0 if it is not suggested. */
static int distance_to(const char *wanted, const char *candidate) {
    Suggestion suggestion = {.wanted = wanted};
    consider(&suggestion, candidate);
    return suggestion.distance;
}

TEST(each_slip_of_the_hand_counts_one) {
    assert_int_equal(distance_to("Conveyr", "Conveyor"), 1);
    assert_int_equal(distance_to("Conveyorr", "Conveyor"), 1);
    assert_int_equal(distance_to("konveyor", "CONVEYOR"), 1);
    assert_int_equal(distance_to("Convyeor", "Conveyor"), 1);
    assert_int_equal(distance_to("Arret", "Arrêt"), 1);
    assert_int_equal(distance_to("Konveyer", "Conveyor"), 2);
    assert_int_equal(distance_to("Pump", "Pomb"), 0);
    assert_int_equal(distance_to("a", "b"), 0);
}

TEST(the_nearest_name_is_suggested) {
    Suggestion suggestion = {.wanted = "Conveyr"};
    assert_string_equal(suggestion_text(&arena, &suggestion), "");
    consider(&suggestion, "Convert");
    consider(&suggestion, "Conveyor");
    consider(&suggestion, "Conveyors");
    assert_string_equal(suggestion_text(&arena, &suggestion), "; did you mean Conveyor?");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(names_ignore_case_but_not_accents),
        WITH_FIXTURE(a_map_finds_every_name_in_any_case),
        WITH_FIXTURE(each_slip_of_the_hand_counts_one),
        WITH_FIXTURE(the_nearest_name_is_suggested),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
