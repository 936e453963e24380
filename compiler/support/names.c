/* A hash table of names, and spelling suggestions. */
#include "support/names.h"

#include <pl7/text.h>

#include <stdlib.h>

enum { LONGEST_COMPARED = 48 };

static uint32_t hash_of(const char *name) {
    uint32_t hash = 2166136261U;
    while (*name)
        hash = (hash ^ pl7_upper_case(pl7_next_character(&name))) * 16777619U;
    return hash ^ hash >> 15;
}

bool same_name(const char *a, const char *b) {
    for (; !((*a | *b) & 0x80); a++, b++) {
        if (*a != *b && pl7_ascii_upper(*a) != pl7_ascii_upper(*b))
            return false;
        if (!*a)
            return true;
    }
    return pl7_compare_names(a, b) == 0;
}

int name_rank(const char *name, const char *const *names) {
    for (int rank = 0; names[rank]; rank++)
        if (same_name(name, names[rank]))
            return rank;
    return -1;
}

static NameSlot *slot_for(const NameMap *map, const char *name, uint32_t hash) {
    for (size_t at = hash;; at++) {
        NameSlot *slot = &map->slots[at & (map->capacity - 1)];
        if (!slot->name || (slot->hash == hash && same_name(slot->name, name)))
            return slot;
    }
}

void *map_find(const NameMap *map, const char *name) {
    return map->count ? slot_for(map, name, hash_of(name))->value : NULL;
}

void map_put(Arena *arena, NameMap *map, const char *name, void *value) {
    if (map->count * 2 >= map->capacity) {
        const NameMap old = *map;
        map->capacity = old.capacity ? old.capacity * 2 : 8;
        map->slots = NEW_ARRAY(arena, NameSlot, map->capacity);
        for (size_t at = 0; at < old.capacity; at++)
            if (old.slots[at].name)
                *slot_for(map, old.slots[at].name, old.slots[at].hash) = old.slots[at];
    }
    const uint32_t hash = hash_of(name);
    NameSlot *slot = slot_for(map, name, hash);
    map->count += !slot->name;
    *slot = (NameSlot){name, value, hash};
}

static int fold(const char *name, uint32_t *characters) {
    int length = 0;
    while (*name && length < LONGEST_COMPARED)
        characters[length++] = pl7_upper_case(pl7_next_character(&name));
    return length;
}

static int least(int a, int b) {
    return a < b ? a : b;
}

/* Insertions, deletions, replacements and swaps of neighbours each count one. */
static int edit_distance(const uint32_t *a, int a_length, const uint32_t *b, int b_length) {
    for (; a_length && b_length && *a == *b; a_length--, b_length--)
        a++, b++;
    int cost[LONGEST_COMPARED + 1][LONGEST_COMPARED + 1];
    cost[a_length][b_length] = 0;
    for (int i = 0; i <= a_length; i++) {
        for (int j = 0; j <= b_length; j++) {
            if (!i || !j) {
                cost[i][j] = i + j;
                continue;
            }
            cost[i][j] = least(least(cost[i - 1][j], cost[i][j - 1]) + 1,
                               cost[i - 1][j - 1] + (a[i - 1] != b[j - 1]));
            if (i > 1 && j > 1 && a[i - 1] == b[j - 2] && a[i - 2] == b[j - 1])
                cost[i][j] = least(cost[i][j], cost[i - 2][j - 2] + 1);
        }
    }
    return cost[a_length][b_length];
}

void consider(Suggestion *suggestion, const char *candidate) {
    uint32_t a[LONGEST_COMPARED], b[LONGEST_COMPARED];
    const int a_length = fold(suggestion->wanted, a), b_length = fold(candidate, b);
    const int tolerated = least((a_length + 1) / 3, 3);
    if (abs(a_length - b_length) > tolerated)
        return;
    const int distance = edit_distance(a, a_length, b, b_length);
    if (distance && distance <= tolerated &&
        (!suggestion->best || distance < suggestion->distance)) {
        suggestion->best = candidate;
        suggestion->distance = distance;
    }
}

void consider_all(Suggestion *suggestion, const NameMap *map) {
    for (size_t at = 0; at < map->capacity; at++)
        if (map->slots[at].name)
            consider(suggestion, map->slots[at].name);
}

const char *suggestion_text(Arena *arena, const Suggestion *suggestion) {
    return suggestion->best ? arena_format(arena, "; did you mean %s?", suggestion->best) : "";
}
