/* Drawings in which names are replaced by longer and shorter ones. */
#include "fixture.h"

#include "editor/format/format.h"

/* The first rung of `text`, with each `old` replaced. The replacements are given last first. */
static const char *renamed(const char *text, const char *old, const char *new) {
    const Rung *rung = rung_of(parsed(text)->root.children->body);
    Replacement replacements[8], *const end = replacements + COUNT_OF(replacements), *first = end;
    for (const char *at = text; (at = strstr(at, old)); at++) {
        const uint32_t start = sources.files.items[0]->start + (uint32_t)(at - text);
        *--first = (Replacement){{start, start + (uint32_t)strlen(old)}, new};
    }
    return redraw_rung(&arena, &sources, rung, first, (size_t)(end - first));
}

TEST(a_longer_name_moves_the_junctions) {
    assert_string_equal(renamed("SECTION A\n"
                                "  RUNG (* title *)\n"
                                "  |-[Go]-+-[/ Go>1]-(S à) (* Go *)\n"
                                "  |-[b]--+\n"
                                "  (* last *)\n"
                                "  END_RUNG\n"
                                "END_SECTION\n",
                                "Go", "Départ"),
                        "RUNG (* title *)\n"
                        "  |--[ Départ ]--+--[/ Départ>1 ]----------(S à )  (* Go *)\n"
                        "  |--[ b ]-------+\n"
                        "  (* last *)\n"
                        "  END_RUNG");
}

TEST(a_shorter_pin_keeps_the_braces_in_a_column) {
    assert_string_equal(renamed("RUNG\n"
                                "|--[ a ]--Enabled{ Box(Size := Enabled) }Full--(JUMP %L1)\n"
                                "|--[ b ]----Clear{}\n"
                                "END_RUNG\n",
                                "Enabled", "On"),
                        "RUNG\n"
                        "|--[ a ]-----On{ Box(Size := On) }Full---(JUMP %L1)\n"
                        "|--[ b ]--Clear{                 }\n"
                        "END_RUNG");
}

TEST(a_damaged_rung_is_not_redrawn) {
    assert_null(renamed("RUNG\n|--[ Go ]--+--( b )\nEND_RUNG\n", "Go", "Start"));
}

int main(void) {
    const struct CMUnitTest tests[] = {WITH_FIXTURE(a_longer_name_moves_the_junctions),
                                       WITH_FIXTURE(a_shorter_pin_keeps_the_braces_in_a_column),
                                       WITH_FIXTURE(a_damaged_rung_is_not_redrawn)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
