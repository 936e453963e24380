/* A growing text. */
#include "support/buffer.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void reserve(Buffer *buffer, size_t extra) {
    if (buffer->text && buffer->length + extra < buffer->capacity)
        return;
    buffer->capacity = (buffer->length + extra) * 2 + 64;
    buffer->text = must_reallocate(buffer->text, buffer->capacity);
}

void put_bytes(Buffer *buffer, const char *bytes, size_t length) {
    reserve(buffer, length);
    if (length)
        memcpy(buffer->text + buffer->length, bytes, length);
    buffer->length += length;
    buffer->text[buffer->length] = '\0';
}

void put(Buffer *buffer, const char *text) {
    put_bytes(buffer, text, strlen(text));
}

void put_number(Buffer *buffer, int64_t number) {
    char digits[sizeof "-9223372036854775808"], *const end = digits + sizeof digits, *first = end;
    uint64_t rest = number < 0 ? -(uint64_t)number : (uint64_t)number;
    do
        *--first = (char)('0' + rest % 10);
    while (rest /= 10);
    if (number < 0)
        *--first = '-';
    put_bytes(buffer, first, (size_t)(end - first));
}

void putf(Buffer *buffer, const char *format, ...) {
    for (size_t needed = 128;;) {
        reserve(buffer, needed);
        const size_t room = buffer->capacity - buffer->length;
        va_list arguments;
        va_start(arguments, format);
        needed = (size_t)vsnprintf(buffer->text + buffer->length, room, format, arguments);
        va_end(arguments);
        if (needed < room) {
            buffer->length += needed;
            return;
        }
    }
}

char *buffer_finish(Buffer *buffer, Arena *arena) {
    char *text = arena_string(arena, buffer->text ? buffer->text : "", buffer->length);
    buffer_free(buffer);
    return text;
}

void buffer_free(Buffer *buffer) {
    free(buffer->text);
    *buffer = (Buffer){0};
}
