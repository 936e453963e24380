/* A bump allocator. */
#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The fuzzers make it 0, so that AddressSanitizer sees where each allocation ends. */
#ifndef CHUNK_SIZE
#define CHUNK_SIZE (1 << 18)
#endif

enum { ALIGNMENT = sizeof(int64_t), FIRST_CAPACITY = 16 };

typedef struct Chunk {
    struct Chunk *previous;
    size_t size;
    _Alignas(ALIGNMENT) unsigned char bytes[];
} Chunk;

void *must_reallocate(void *memory, size_t size) {
    void *moved = realloc(memory, size ? size : 1);
    if (!moved) {
        fputs("pl7c: error: out of memory\n", stderr);
        exit(2);
    }
    return moved;
}

static void *reserve(Arena *arena, size_t size) {
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->chunk || arena->chunk->size - arena->used < size) {
        const size_t capacity = size > CHUNK_SIZE ? size : CHUNK_SIZE;
        Chunk *chunk = must_reallocate(NULL, sizeof(Chunk) + capacity);
        chunk->previous = arena->chunk;
        chunk->size = capacity;
        *arena = (Arena){chunk, 0};
    }
    arena->used += size;
    return arena->chunk->bytes + arena->used - size;
}

void *arena_allocate(Arena *arena, size_t size) {
    return memset(reserve(arena, size), 0, size);
}

void *arena_copy(Arena *arena, const void *bytes, size_t size) {
    void *copy = reserve(arena, size);
    return size ? memcpy(copy, bytes, size) : copy;
}

char *arena_string(Arena *arena, const char *text, size_t length) {
    char *copy = memcpy(reserve(arena, length + 1), text, length);
    copy[length] = '\0';
    return copy;
}

char *arena_vformat(Arena *arena, const char *format, va_list arguments) {
    va_list again;
    va_copy(again, arguments);
    char short_text[256];
    const size_t size = (size_t)vsnprintf(short_text, sizeof short_text, format, again) + 1;
    va_end(again);
    char *text = reserve(arena, size);
    if (size <= sizeof short_text)
        return memcpy(text, short_text, size);
    vsnprintf(text, size, format, arguments);
    return text;
}

char *arena_format(Arena *arena, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text = arena_vformat(arena, format, arguments);
    va_end(arguments);
    return text;
}

void *arena_grow(Arena *arena, void *items, size_t count, size_t size) {
    if (items && (!count || (count & (count - 1))))
        return items;
    void *larger = reserve(arena, (count ? count * 2 : 1) * size);
    return items ? memcpy(larger, items, count * size) : larger;
}

void *heap_grow(void *items, size_t count, size_t size) {
    if (!items)
        return must_reallocate(NULL, FIRST_CAPACITY * size);
    const bool is_full = count >= FIRST_CAPACITY && !(count & (count - 1));
    return is_full ? must_reallocate(items, 2 * count * size) : items;
}

void arena_rewind(Arena *arena, Arena mark) {
    while (arena->chunk != mark.chunk) {
        Chunk *chunk = arena->chunk;
        arena->chunk = chunk->previous;
        free(chunk);
    }
    arena->used = mark.used;
}

void arena_free(Arena *arena) {
    arena_rewind(arena, (Arena){0});
}
