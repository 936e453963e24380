/* PC3000's string functions against printf, with wild arguments and results written in place. */
#include "fixtures.h"

/* Runs the call into a string of its own, then in place of each of the strings `a` and `b`. */
#define assert_gives(wanted, function, ...)                                                        \
    for (int target = 0; target < 3; target++) {                                                   \
        pl7_text texts[3] = {first, second, {.length = 9}};                                        \
        const pl7_text *a = &texts[0];                                                             \
        const pl7_text *b = &texts[1];                                                             \
        (void)b;                                                                                   \
        function(&texts[target], __VA_ARGS__);                                                     \
        assert_string_equal(string_of(&texts[target]), wanted);                                    \
    }

static pl7_text first, second;
static char first_string[256], second_string[256];

static void draw_strings(const char *alphabet) {
    first = random_text(alphabet);
    second = random_text(alphabet);
    memcpy(first_string, string_of(&first), sizeof first_string);
    memcpy(second_string, string_of(&second), sizeof second_string);
}

/* Cut at 255 bytes, like a PC3000 string. Valid until the next call. */
__attribute__((format(printf, 1, 2))) static const char *printed(const char *format, ...) {
    static char string[256];
    va_list arguments;
    va_start(arguments, format);
    vsnprintf(string, sizeof string, format, arguments);
    va_end(arguments);
    return string;
}

static bool spans(int64_t length, int64_t position) {
    return length >= 0 && position > 0 && length + position - 1 <= first.length;
}

static const char *part(int64_t length, int64_t position) {
    return spans(length, position) ? printed("%.*s", (int)length, first_string + position - 1) : "";
}

static const char *replaced(const char *middle, int32_t length, int32_t position) {
    if (!spans(length, position))
        return "";
    return printed("%.*s%s%s", position - 1, first_string, middle,
                   first_string + position - 1 + length);
}

static void editing_agrees_with_printf(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        draw_strings("abcdefgh \xFF");
        const int32_t l = wild_integer();
        const int32_t p = wild_integer();
        assert_gives(part(l, 1), pl7_pc3000_left, a, l);
        assert_gives(part(l, (int64_t)first.length - l + 1), pl7_pc3000_right, a, l);
        assert_gives(part(l, p), pl7_pc3000_mid, a, l, p);
        assert_gives(replaced("", l, p), pl7_pc3000_delete, a, l, p);
        assert_gives(replaced(second_string, l, p), pl7_pc3000_replace, a, b, l, p);
        assert_gives(p ? replaced(second_string, 1, p)
                       : printed("%s%s", second_string, first_string),
                     pl7_pc3000_insert, a, b, p);
        assert_gives(printed("%s%s", first_string, second_string), pl7_pc3000_concat, a, b);
        assert_gives(printed("%s%s", first_string, first_string), pl7_pc3000_concat, a, a);
        assert_gives(round % 2 ? second_string : first_string, pl7_pc3000_sel_string, round % 2, a,
                     b);
    }
}

static void justifying_agrees_with_printf(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        draw_strings("abcdefgh");
        const int32_t width = wild_integer();
        const bool fits = width >= first.length && width <= 255;
        const int before = fits ? (width - first.length) / 2 : 0;
        assert_gives(fits ? printed("%-*s", width, first_string) : "", pl7_pc3000_justify_left, a,
                     width);
        assert_gives(fits ? printed("%*s", width, first_string) : "", pl7_pc3000_justify_right, a,
                     width);
        assert_gives(fits ? printed("%*s%-*s", before, "", width - before, first_string) : "",
                     pl7_pc3000_justify_centre, a, width);
    }
}

static void searching_and_comparing_agree_with_libc(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        draw_strings("a\xE9");
        const char *found = strstr(first_string, second_string);
        const int order = strcmp(first_string, second_string);
        assert_int_equal(pl7_pc3000_find(&first, &second), found ? found - first_string + 1 : 0);
        assert_int_equal(pl7_pc3000_compare_text(&first, &second), (order > 0) - (order < 0));
        assert_int_equal(pl7_pc3000_equal(&first, &second), order == 0);
    }
}

static void a_zero_byte_is_a_character(void **state) {
    (void)state;
    const pl7_text one = {3, {'a', 0, 'b'}};
    const pl7_text other = {3, {'a', 0, 'c'}};
    assert_int_equal(pl7_pc3000_compare_text(&one, &other), -1);
    assert_false(pl7_pc3000_equal(&one, &other));
    assert_int_equal(pl7_pc3000_find(&one, &(pl7_text){2, {0, 'b'}}), 2);
}

static void storing_cuts_or_empties_and_zeroes_the_rest(void **state) {
    (void)state;
    for (int round = 0; round < ROUNDS; round++) {
        const pl7_text value = random_text(NULL);
        const int32_t capacity = wild_integer();
        pl7_text wanted = {.length = 0};
        for (; wanted.length < value.length && wanted.length < capacity; wanted.length++)
            wanted.bytes[wanted.length] = value.bytes[wanted.length];

        pl7_text variable = value;
        pl7_pc3000_store_text(&variable, &variable, capacity);
        assert_memory_equal(&variable, &wanted, sizeof wanted);

        if (value.length > capacity)
            wanted = (pl7_text){.length = 0};
        memset(&variable, 'x', sizeof variable);
        pl7_pc3000_store_whole_text(&variable, &value, capacity);
        assert_memory_equal(&variable, &wanted, sizeof wanted);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(editing_agrees_with_printf),
        cmocka_unit_test(justifying_agrees_with_printf),
        cmocka_unit_test(searching_and_comparing_agree_with_libc),
        cmocka_unit_test(a_zero_byte_is_a_character),
        cmocka_unit_test(storing_cuts_or_empties_and_zeroes_the_rest),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
