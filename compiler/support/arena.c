/* A bump allocator. */
#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/mman.h>

/* The fuzzers make it 0, so that AddressSanitizer sees where each allocation ends. */
#ifndef CHUNK_SIZE
#define CHUNK_SIZE (1 << 18)
#endif

enum { ALIGNMENT = sizeof(int64_t), FIRST_CAPACITY = 16, HUGE_PAGE = 2 << 20 };

typedef struct Chunk {
    struct Chunk *previous;
    size_t size, total; /* with those before it */
    _Alignas(ALIGNMENT) unsigned char bytes[];
} Chunk;

static void *must_have(void *memory) {
    if (!memory) {
        fputs("pl7c: error: out of memory\n", stderr);
        exit(2);
    }
    return memory;
}

void *must_reallocate(void *memory, size_t size) {
    return must_have(realloc(memory, size ? size : 1));
}

/* With small pages, a large compilation spends a sixth of its time on page faults. aligned_alloc
 * would leave gaps in the heap, which a language server would keep filling. */
static void *map_huge_pages(size_t size) {
    char *start =
        mmap(NULL, size + HUGE_PAGE, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0);
    if (start == MAP_FAILED)
        return NULL;
    const size_t skipped = -(uintptr_t)start % HUGE_PAGE;
    if (skipped)
        munmap(start, skipped);
    munmap(start + skipped + size, HUGE_PAGE - skipped);
    madvise(start + skipped, size, MADV_HUGEPAGE);
    return start + skipped;
}

/* LeakSanitizer follows no pointer out of a mapping, and would report the chunks before it. */
extern void __lsan_do_leak_check(void) __attribute__((weak)); /* NOLINT: the name is not ours */

static bool is_followed_by_huge_pages(const Chunk *chunk) {
    return chunk && chunk->total >= (size_t)2 * HUGE_PAGE && !__lsan_do_leak_check;
}

static Chunk *add_chunk(Chunk *previous, size_t needed) {
    const bool is_huge = is_followed_by_huge_pages(previous);
    size_t size = sizeof(Chunk) + (needed > CHUNK_SIZE ? needed : CHUNK_SIZE);
    if (is_huge)
        size = (size + HUGE_PAGE - 1) / HUGE_PAGE * HUGE_PAGE;
    Chunk *chunk = must_have(is_huge ? map_huge_pages(size) : malloc(size));
    *chunk = (Chunk){previous, size - sizeof(Chunk), size + (previous ? previous->total : 0)};
    return chunk;
}

static void *reserve(Arena *arena, size_t size) {
    size = (size + ALIGNMENT - 1) / ALIGNMENT * ALIGNMENT;
    if (!arena->chunk || arena->chunk->size - arena->used < size)
        *arena = (Arena){add_chunk(arena->chunk, size), 0};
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
        if (is_followed_by_huge_pages(chunk->previous))
            munmap(chunk, sizeof(Chunk) + chunk->size);
        else
            free(chunk);
    }
    arena->used = mark.used;
}

void arena_free(Arena *arena) {
    arena_rewind(arena, (Arena){0});
}
