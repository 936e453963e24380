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
