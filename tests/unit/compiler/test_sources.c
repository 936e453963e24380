/* Places in source files, and the diagnostics that point at them. */
#include "fixture.h"

static void assert_place(uint32_t offset, const Source *source, uint32_t line, uint32_t column) {
    const Position position = position_at(&sources, offset);
    assert_ptr_equal(position.source, source);
    assert_int_equal(position.line, line);
    assert_int_equal(column_of(position), column);
}

TEST(offsets_run_through_all_the_files) {
    const Source *a = add_text("a.st", "ab\r\n\r\néx"), *b = add_text("dir.d/b.x.st", "y\n");
    assert_place(a->start, a, 1, 1);
    assert_place(a->start + 2, a, 1, 3);
    assert_place(a->start + 3, a, 2, 1);
    assert_place(a->start + 6, a, 3, 2);
    assert_place(a->start + 7, a, 3, 3); /* the end of a file is still in it */
    assert_place(b->start, b, 1, 1);
    assert_string_equal(text_at(&sources, a->start + 6), "x");
    assert_string_equal(source_stem(&arena, b), "b.x");
    const Span in_a = {a->start + 6, a->start + 7}, in_b = {b->start, b->start};
    assert_string_equal(line_phrase(&diagnostics, in_a, in_a), "line 3");
    assert_string_equal(line_phrase(&diagnostics, in_a, in_b), "line 3 of a.st");
}

static uint64_t fingerprint(const char *path, const char *text) {
    sources = (Sources){0};
    add_text(path, text);
    return fingerprint_of(&sources);
}

TEST(a_fingerprint_follows_the_text_alone) {
    /* FNV-1a of "a" is published; the terminator adds one more multiplication. */
    assert_int_equal(fingerprint("a.st", "a"),
                     UINT64_C(0xAF63DC4C8601EC8C) * UINT64_C(0x100000001B3));
    const uint64_t plain = fingerprint("a.st", "é\n");
    assert_int_equal(fingerprint("b.il", "\xE9\r\n"), plain);
    assert_int_not_equal(fingerprint("a.st", "è\n"), plain);
}

TEST(a_quote_is_one_short_line) {
    const Source *source = add_text("a.st", arena_format(&arena, "one\ntwo %0100d", 0));
    assert_string_equal(quote(&diagnostics, (Span){source->start, source->start + 7}), "one...");
    assert_string_equal(quote(&diagnostics, (Span){source->start + 8, source->start + 108}),
                        arena_format(&arena, "%064d...", 0));
}

TEST(diagnostics_are_printed_in_the_order_of_the_source) {
    const uint32_t start = add_text("a.st", "one\n\ttwo")->start;
    report_error(&diagnostics, (Span){start + 5, start + 8}, "number %d", 2);
    report_warning(&diagnostics, WARN_CONSTANT_INDEX, (Span){start + 1, start + 1}, "first");
    report_warning(&diagnostics, WARN_OVERLAP, (Span){start, start}, "only under -Wall");
    char printed[200] = {0};
    FILE *stream = fmemopen(printed, sizeof printed, "w");
    print_diagnostics(&diagnostics, stream, false);
    fclose(stream);
    assert_string_equal(printed, "a.st:1:2: warning: first [-Wconstant-index]\none\n ^\n"
                                 "a.st:2:2: error: number 2\n\ttwo\n\t^~~\n");
}

TEST(withdrawing_keeps_the_count_of_errors_right) {
    const uint32_t start = add_text("a.st", "abcdef")->start;
    diagnostics.options.are_errors = true;
    report_error(&diagnostics, (Span){start, start}, "kept");
    report_warning(&diagnostics, WARN_CONSTANT_INDEX, (Span){start + 2, start + 2}, "promoted");
    report_error(&diagnostics, (Span){start + 3, start + 3}, "an echo");
    assert_int_equal(diagnostics.error_count, 2);
    withdraw_from(&diagnostics, start + 2);
    assert_int_equal(diagnostics.error_count, 1);
    assert_int_equal(diagnostics.list.count, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(offsets_run_through_all_the_files),
        WITH_FIXTURE(a_fingerprint_follows_the_text_alone),
        WITH_FIXTURE(a_quote_is_one_short_line),
        WITH_FIXTURE(diagnostics_are_printed_in_the_order_of_the_source),
        WITH_FIXTURE(withdrawing_keeps_the_count_of_errors_right),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
