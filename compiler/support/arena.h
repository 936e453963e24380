/* Memory that lives as long as the compilation, and growing arrays in it. */
#ifndef SUPPORT_ARENA_H
#define SUPPORT_ARENA_H

#include <stdarg.h>
#include <stddef.h>

#define PRINTF_LIKE(format_rank) __attribute__((format(printf, format_rank, (format_rank) + 1)))
#define LENGTH_OF(array) (sizeof(array) / sizeof(__typeof__(*(array))))

typedef struct Arena {
    struct Chunk *chunk;
    size_t used;
} Arena;

/* Zeroed. When memory runs out, these say so and end the process. */
void *arena_allocate(Arena *arena, size_t size) __attribute__((returns_nonnull));
void *must_reallocate(void *memory, size_t size) __attribute__((returns_nonnull));
void *arena_copy(Arena *arena, const void *bytes, size_t size) __attribute__((returns_nonnull));
char *arena_string(Arena *arena, const char *text, size_t length);
char *arena_format(Arena *arena, const char *format, ...) PRINTF_LIKE(2);
char *arena_vformat(Arena *arena, const char *format, va_list arguments);
/* Frees what was allocated since `mark` was copied from the arena. */
void arena_rewind(Arena *arena, Arena mark);
void arena_free(Arena *arena);

#define NEW(arena, Type, ...) ((Type *)arena_copy(arena, &(Type){__VA_ARGS__}, sizeof(Type)))
#define NEW_ARRAY(arena, Type, count)                                                              \
    ((Type *)arena_allocate(arena, sizeof(Type) * (size_t)(count)))

/* NOLINTBEGIN(bugprone-macro-parentheses,bugprone-sizeof-expression): types, and arrays of pointers
 */
#define VECTOR(Type)                                                                               \
    struct {                                                                                       \
        Type *items;                                                                               \
        size_t count;                                                                              \
    }

/* Makes room for one more item. The capacity is the next power of two, so it is not stored. */
void *arena_grow(Arena *arena, void *items, size_t count, size_t size)
    __attribute__((returns_nonnull));

#define PUSH(arena, vector, item)                                                                  \
    ((vector).items = arena_grow(arena, (vector).items, (vector).count, sizeof *(vector).items),   \
     (vector).items[(vector).count] = (item), (void)(vector).count++)

/* For a vector that may be huge, and would leave its old copies in an arena. Free its items. */
void *heap_grow(void *items, size_t count, size_t size) __attribute__((returns_nonnull));

#define PUSH_ON_HEAP(vector, item)                                                                 \
    ((vector).items = heap_grow((vector).items, (vector).count, sizeof *(vector).items),           \
     (vector).items[(vector).count] = (item), (void)(vector).count++)

/* Walks a list that is linked through `next`. */
#define FOR_EACH(Type, item, first) for (Type *item = (first); item; item = item->next)
/* NOLINTEND(bugprone-macro-parentheses,bugprone-sizeof-expression) */

#endif
