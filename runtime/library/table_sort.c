/* SORT_: a quicksort without branches on the data, which falls back on a heapsort. */
#include "library/operands.h"

enum { SHORT_RANGE = 12, NEGATIVE_NANS = 0x7FFFFF };

/* Everything here is inlined with a constant width, which gives one sort for each. */
typedef struct Table {
    void *elements;
    bool is_wide;
} Table;

typedef struct Range {
    int32_t first, end;
    int32_t splits_left; /* before quicksort is judged to have met its worst case */
} Range;

PL7_INLINE int32_t get(Table table, ptrdiff_t rank) {
    return table.is_wide ? ((pl7_dword *)table.elements)[rank] : ((int16_t *)table.elements)[rank];
}

PL7_INLINE void put(Table table, ptrdiff_t rank, int32_t value) {
    if (table.is_wide)
        ((pl7_dword *)table.elements)[rank] = value;
    else
        ((int16_t *)table.elements)[rank] = (int16_t)value;
}

PL7_INLINE void insertion_sort(Table table, Range range) {
    for (ptrdiff_t next = range.first + 1; next < range.end; next++) {
        int32_t sinking = get(table, next);
        for (ptrdiff_t rank = next; rank > range.first; rank--) {
            const int32_t below = get(table, rank - 1);
            put(table, rank, greatest(below, sinking));
            sinking = least(below, sinking);
        }
        put(table, range.first, sinking);
    }
}

/* Puts `value` at or under `node`, in the heap of `size` elements that starts at `first`. */
PL7_INLINE void sift(Table table, int32_t first, int32_t size, int32_t node, int32_t value) {
    while (node < size / 2) {
        int32_t child = 2 * node + 1;
        child += child + 1 < size && get(table, first + child + 1) > get(table, first + child);
        if (get(table, first + child) <= value)
            break;
        put(table, first + node, get(table, first + child));
        node = child;
    }
    put(table, first + node, value);
}

PL7_INLINE void heap_sort(Table table, Range range) {
    int32_t size = range.end - range.first;
    for (int32_t node = size / 2 - 1; node >= 0; node--)
        sift(table, range.first, size, node, get(table, range.first + node));
    while (--size > 0) {
        const int32_t displaced = get(table, range.first + size);
        put(table, range.first + size, get(table, range.first));
        sift(table, range.first, size, 0, displaced);
    }
}

PL7_INLINE int32_t choose_pivot(Table table, Range range) {
    const int32_t quarter = (range.end - range.first) / 4;
    const int32_t a = get(table, range.first + quarter);
    const int32_t b = get(table, range.first + 2 * quarter);
    const int32_t c = get(table, range.end - quarter);
    return greatest(least(a, b), least(greatest(a, b), c));
}

/* Moves the elements below `limit` to the front, and returns where they end. */
PL7_INLINE int32_t partition(Table table, Range range, int64_t limit) {
    ptrdiff_t split = range.first;
    for (ptrdiff_t rank = range.first; rank < range.end; rank++) {
        const int32_t element = get(table, rank);
        put(table, rank, get(table, split));
        put(table, split, element);
        split += element < limit;
    }
    return (int32_t)split;
}

PL7_INLINE void sort_ascending(Table table, int32_t count) {
    Range waiting[32]; /* the longer part waits, so each entry at least halves the work */
    int32_t waiting_count = 0;
    Range range = {0, count, 2 * (32 - __builtin_clz((uint32_t)count))};
    for (;;) {
        while (range.end - range.first > SHORT_RANGE && range.splits_left-- > 0) {
            const int32_t pivot = choose_pivot(table, range);
            const int32_t split = partition(table, range, pivot);
            if (split == range.first) { /* the pivot is the minimum: its copies are done */
                range.first = partition(table, range, (int64_t)pivot + 1);
                continue;
            }
            const Range low = {range.first, split, range.splits_left};
            const Range high = {split, range.end, range.splits_left};
            const bool is_low_shorter = split - range.first < range.end - split;
            waiting[waiting_count++] = is_low_shorter ? high : low;
            range = is_low_shorter ? low : high;
        }
        if (range.end - range.first > SHORT_RANGE)
            heap_sort(table, range);
        else
            insertion_sort(table, range);
        if (waiting_count == 0)
            return;
        range = waiting[--waiting_count];
    }
}

/* Reverses the order of the values. */
PL7_INLINE void complement(Table table, int32_t count) {
    for (int32_t rank = 0; rank < count; rank++)
        put(table, rank, ~get(table, rank));
}

/* A program that sorts in every scan mostly finds the table as it left it. */
PL7_INLINE bool is_ascending(Table table, int32_t count) {
    int32_t descents = 0;
    for (int32_t rank = 1; rank < count; rank++)
        descents |= -(get(table, rank - 1) > get(table, rank));
    return descents == 0;
}

PL7_INLINE void sort(Table table, int32_t count, int16_t direction) {
    if (direction < 0)
        complement(table, count);
    if (!is_ascending(table, count))
        sort_ascending(table, count);
    if (direction < 0)
        complement(table, count);
}

void pl7_sort_arw(int16_t direction, int16_t *table, int32_t count) {
    sort((Table){table, false}, count, direction);
}

void pl7_sort_ard(int16_t direction, pl7_dword *table, int32_t count) {
    sort((Table){table, true}, count, direction);
}

/* Sorts the bits as integers. The offset wraps the NaNs that have a sign round to the top. */
void pl7_sort_arr(int16_t direction, pl7_real *table, int32_t count) {
    pl7_dword *keys = (pl7_dword *)table;
    for (int32_t rank = 0; rank < count; rank++)
        keys[rank] = (int32_t)((uint32_t)ordered_bits(keys[rank]) - NEGATIVE_NANS);
    pl7_sort_ard(direction, keys, count);
    for (int32_t rank = 0; rank < count; rank++)
        keys[rank] = ordered_bits((int32_t)((uint32_t)keys[rank] + NEGATIVE_NANS));
}
