/* Decoding files, and single characters against the C library's iconv. */
#include "../unit.h"

#include <pl7/text.h>

#include <iconv.h>

/* Both blocks have their exact size, so that a sanitizer sees any step outside them. */
static void assert_decoded(const char *bytes, size_t size, const char *expected) {
    uint8_t *input = memcpy(malloc(size), bytes, size);
    char *text = malloc(size * PL7_DECODED_GROWTH + 1);
    size_t length = 0;
    assert_int_equal(pl7_decode_text(input, size, text, &length), expected != NULL);
    if (expected) {
        assert_string_equal(text, expected);
        assert_int_equal(length, strlen(expected));
    }
    free(input);
    free(text);
}

#define DECODES(bytes, expected) assert_decoded(bytes, sizeof(bytes) - 1, expected)

TEST(each_encoding_becomes_utf8) {
    DECODES("\xEF\xBB\xBF\xC3\xA9", "é");
    DECODES("\xE9t\xE9 \x9C", "été œ");
    DECODES("\x80\x80\x80", "€€€");
    DECODES("\xFF\xFE\xE9\0\x3D\xD8\x00\xDE", "é😀");
    DECODES("\xFE\xFF\x20\xAC", "€");
    DECODES("x\0\xE9\0", "xé");
    DECODES("\0x\0\xE9", "xé");
}

TEST(the_majority_decides_between_utf8_and_windows_1252) {
    DECODES("\xC3\xA9t\xC3\xA9 \xE0", "été à");
    DECODES("\xAB\xC9T\xC9\xBB", "«ÉTÉ»"); /* its last two bytes are valid UTF-8 */
    DECODES("\xEF\xBB\xBF\xE0 \xE0 \xC3\xA9", "à à é");
}

TEST(malformed_sequences_never_pass_for_characters) {
    DECODES("x\xC3", "xÃ");
    DECODES("\xC0\xAF", "À¯");
    DECODES("\xED\xB0\x80", "í°€");
    DECODES("\xFF\xFE\x3D\xD8", "\xEF\xBF\xBD");
}

TEST(line_ends_accents_and_the_end_mark_are_normalised) {
    DECODES("a\r\nb\rc\n\r\r\n", "a\nb\nc\n\n\n");
    DECODES("e\xCC\x81 C\xCC\xA7", "é Ç");
    DECODES("end\x1A\0\0", "end");
}

TEST(binary_data_is_not_text) {
    DECODES("ab\0c", NULL);
    DECODES("\1\2\3\4\5", NULL);
    DECODES("PK\x1A\x80\x81\x82\x83", NULL);
}

/* The size of the result, which is 0 if iconv has none. */
static size_t converted(iconv_t converter, void *input, size_t size, char *output) {
    char *from = input, *to = output;
    size_t room = 4;
    return iconv(converter, &from, &size, &to, &room) == (size_t)-1 ? 0 : 4 - room;
}

TEST(every_character_is_written_and_read_as_iconv_does) {
    iconv_t converter = iconv_open("UTF-8", "WCHAR_T");
    for (wchar_t character = 1; character <= 0x10FFFF;
         character = character == 0xD7FF ? 0xE000 : character + 1) {
        char expected[4], actual[5] = {0};
        const size_t size = converted(converter, &character, sizeof character, expected);
        assert_int_equal(pl7_put_character(actual, (uint32_t)character), size);
        assert_memory_equal(actual, expected, size);
        const char *at = actual;
        assert_int_equal(pl7_next_character(&at), character);
        assert_ptr_equal(at, actual + size);
    }
    iconv_close(converter);
}

TEST(the_code_page_matches_iconv) {
    iconv_t converter = iconv_open("UTF-8", "CP1252");
    int assigned = 0;
    for (int byte = 1; byte < 256; byte++) {
        const uint32_t character = pl7_from_windows_1252((uint8_t)byte);
        char expected[4], actual[4];
        const size_t size = converted(converter, &(uint8_t){(uint8_t)byte}, 1, expected);
        assigned += size != 0;
        pl7_put_character(actual, character);
        assert_true(memcmp(actual, expected, size) == 0);
        assert_int_equal(pl7_to_windows_1252(character), byte);
    }
    assert_true(assigned >= 250); /* the code page has five holes */
    iconv_close(converter);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(each_encoding_becomes_utf8),
        cmocka_unit_test(the_majority_decides_between_utf8_and_windows_1252),
        cmocka_unit_test(malformed_sequences_never_pass_for_characters),
        cmocka_unit_test(line_ends_accents_and_the_end_mark_are_normalised),
        cmocka_unit_test(binary_data_is_not_text),
        cmocka_unit_test(every_character_is_written_and_read_as_iconv_does),
        cmocka_unit_test(the_code_page_matches_iconv),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
