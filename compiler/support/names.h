/* Names, which ignore case: a table keyed by them, and the search for the one that was meant. */
#ifndef SUPPORT_NAMES_H
#define SUPPORT_NAMES_H

#include "support/arena.h"

#include <stdbool.h>
#include <stdint.h>

typedef struct NameSlot {
    const char *name;
    void *value;
    uint32_t hash;
} NameSlot;

typedef struct NameMap {
    NameSlot *slots;
    size_t count, capacity;
} NameMap;

void *map_find(const NameMap *map, const char *name);
/* Keeps the pointer `name`. Replaces an earlier value. */
void map_put(Arena *arena, NameMap *map, const char *name, void *value);
bool same_name(const char *a, const char *b);
/* The rank of `name` in a list that ends with a null, or -1. */
int name_rank(const char *name, const char *const *names);

typedef struct Suggestion {
    const char *wanted, *best;
    int distance;
} Suggestion;

/* Keeps `candidate` if it is near enough to be a slip of the hand, and the nearest so far. */
void consider(Suggestion *suggestion, const char *candidate);
void consider_all(Suggestion *suggestion, const NameMap *map);
/* "; did you mean X?", or nothing. */
const char *suggestion_text(Arena *arena, const Suggestion *suggestion);

#endif
