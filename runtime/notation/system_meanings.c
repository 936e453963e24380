/* What the system objects mean, from the same rows that say how they behave. */
#define WITH_MEANINGS
#include "notation/m221_system_rows.h"
#include "notation/system_rows.h"

#define MEANING_IN(rows, number) meaning_in(rows, sizeof(rows) / sizeof(Range), number)

static const char *meaning_in(const Range *rows, size_t count, int32_t number) {
    for (const Range *row = rows; row < rows + count; row++) {
        if (number < row->first || number > row->last)
            continue;
        const char *const *meaning = row->meanings;
        while (number-- > row->first && meaning[1])
            meaning++;
        return *meaning;
    }
    return NULL;
}

const char *pl7_system_meaning(const pl7_system_map *map, bool is_bit, int32_t number) {
    if (map == &pl7_m221_system_map)
        return is_bit ? MEANING_IN(M221_BITS, number) : MEANING_IN(M221_WORDS, number);
    return is_bit ? MEANING_IN(TSX_BITS, number) : MEANING_IN(TSX_WORDS, number);
}
