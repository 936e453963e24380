/* Text that grows as it is written. */
#ifndef SUPPORT_BUFFER_H
#define SUPPORT_BUFFER_H

#include "support/arena.h"

#include <stdint.h>

typedef struct Buffer {
    char *text; /* always terminated, once anything is written */
    size_t length, capacity;
} Buffer;

void put_bytes(Buffer *buffer, const char *bytes, size_t length);
void put(Buffer *buffer, const char *text);
void put_number(Buffer *buffer, int64_t number);
void putf(Buffer *buffer, const char *format, ...) PRINTF_LIKE(2);
/* Moves the text into the arena, and leaves the buffer empty. */
char *buffer_finish(Buffer *buffer, Arena *arena);
void buffer_free(Buffer *buffer);

#endif
