/* Argument lists. Tools are started with these, never through a shell. */
#include "driver/driver.h"
#include "support/buffer.h"

#include <string.h>

void add_word(Arena *arena, Words *words, const char *word) {
    PUSH(arena, *words, word);
}

void add_words(Arena *arena, Words *words, Words more) {
    for (size_t rank = 0; rank < more.count; rank++)
        add_word(arena, words, more.items[rank]);
}

void add_split(Arena *arena, Words *words, const char *text) {
    static const char BLANKS[] = " \t\n";
    while (text && *(text += strspn(text, BLANKS))) {
        Buffer word = {0};
        for (char quote = 0; *text && (quote || !strchr(BLANKS, *text)); text++) {
            if (quote ? *text == quote : *text == '"' || *text == '\'') {
                quote = (char)(quote ? 0 : *text);
                continue;
            }
            text +=
                *text == '\\' && text[1] && (!quote || (quote == '"' && strchr("\"\\", text[1])));
            put_bytes(&word, text, 1);
        }
        add_word(arena, words, buffer_finish(&word, arena));
    }
}
