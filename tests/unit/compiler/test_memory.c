/* The arena, its vectors, and growing text. */
#include "fixture.h"

#include "support/buffer.h"

TEST(blocks_are_zeroed_aligned_and_apart) {
    static const size_t SIZES[] = {1, 7, 8, 1000, 1 << 20, 3, 1 << 18, 5};
    uint8_t *blocks[COUNT_OF(SIZES)];
    for (size_t rank = 0; rank < COUNT_OF(SIZES); rank++) {
        blocks[rank] = arena_allocate(&arena, SIZES[rank]);
        assert_int_equal((uintptr_t)blocks[rank] % _Alignof(int64_t), 0);
        for (size_t at = 0; at < SIZES[rank]; at++)
            assert_int_equal(blocks[rank][at], 0);
        memset(blocks[rank], (int)rank + 1, SIZES[rank]);
    }
    for (size_t rank = 0; rank < COUNT_OF(SIZES); rank++)
        for (size_t at = 0; at < SIZES[rank]; at++)
            assert_int_equal(blocks[rank][at], rank + 1);
}

TEST(rewinding_reuses_memory_and_keeps_what_came_before) {
    const char *kept = arena_string(&arena, "kept and cut", 4);
    const Arena mark = arena;
    const char *dropped = arena_format(&arena, "%d", 123456);
    arena_allocate(&arena, 1 << 20);
    arena_rewind(&arena, mark);
    const char *again = arena_allocate(&arena, 7);
    assert_ptr_equal(again, dropped);
    assert_int_equal(*again, 0);
    assert_string_equal(kept, "kept");
}

TEST(vectors_keep_their_items_as_they_grow) {
    VECTOR(size_t) squares = {0}, doubles = {0};
    for (size_t rank = 0; rank < 5000; rank++) {
        PUSH(&arena, squares, rank * rank);
        PUSH(&arena, doubles, rank * 2);
    }
    assert_int_equal(squares.count, 5000);
    for (size_t rank = 0; rank < 5000; rank++) {
        assert_int_equal(squares.items[rank], rank * rank);
        assert_int_equal(doubles.items[rank], rank * 2);
    }
}

TEST(a_buffer_takes_formatted_text_of_every_length) {
    for (int width = 1; width < 700; width++) {
        Buffer buffer = {0};
        put(&buffer, "<");
        putf(&buffer, "%*d", width, 7);
        put_bytes(&buffer, ">>", 1);
        assert_int_equal(buffer.length, width + 2);
        assert_string_equal(buffer_finish(&buffer, &arena),
                            arena_format(&arena, "<%*d>", width, 7));
        assert_string_equal(buffer_finish(&buffer, &arena), "");
    }
}

TEST(a_buffer_takes_numbers_of_every_size) {
    static const int64_t NUMBERS[] = {0, 9, 10, -1, INT64_MAX, INT64_MIN};
    Buffer buffer = {0};
    for (size_t rank = 0; rank < COUNT_OF(NUMBERS); rank++) {
        put_number(&buffer, NUMBERS[rank]);
        put(&buffer, " ");
    }
    assert_string_equal(buffer_finish(&buffer, &arena),
                        "0 9 10 -1 9223372036854775807 -9223372036854775808 ");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        WITH_FIXTURE(blocks_are_zeroed_aligned_and_apart),
        WITH_FIXTURE(rewinding_reuses_memory_and_keeps_what_came_before),
        WITH_FIXTURE(vectors_keep_their_items_as_they_grow),
        WITH_FIXTURE(a_buffer_takes_formatted_text_of_every_length),
        WITH_FIXTURE(a_buffer_takes_numbers_of_every_size),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
