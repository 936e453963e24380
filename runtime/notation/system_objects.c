/* Which system objects are read-only, and what they start as. */
#include "notation/system_rows.h"

#include <pl7/system.h>

static const pl7_system_map TSX = {TSX_BITS, TSX_WORDS, sizeof TSX_BITS / sizeof *TSX_BITS,
                                   sizeof TSX_WORDS / sizeof *TSX_WORDS};

static Range find(const Range *ranges, int32_t count, int32_t number) {
    for (int32_t row = 0; row < count; row++)
        if (number >= ranges[row].first && number <= ranges[row].last)
            return ranges[row];
    return (Range){.kind = WRITABLE};
}

static Range find_bit(const pl7_system_map *map, int32_t number) {
    map = map ? map : &TSX;
    return find(map->bits, map->bit_ranges, number);
}

static Range find_word(const pl7_system_map *map, int32_t number) {
    map = map ? map : &TSX;
    return find(map->words, map->word_ranges, number);
}

bool pl7_system_bit_is_writable(const pl7_system_map *map, int32_t number) {
    return find_bit(map, number).kind == WRITABLE;
}

bool pl7_system_word_is_writable(const pl7_system_map *map, int32_t number) {
    return find_word(map, number).kind == WRITABLE;
}

bool pl7_system_bit_is_hardware(const pl7_system_map *map, int32_t number) {
    return find_bit(map, number).kind == HARDWARE;
}

bool pl7_system_word_is_hardware(const pl7_system_map *map, int32_t number) {
    return find_word(map, number).kind == HARDWARE;
}

static void reset(const pl7_system_map *map, uint8_t *bits, int16_t *words, uint32_t kinds) {
    for (int32_t number = 0; number < PL7_SYSTEM_WORDS; number++) {
        const Range bit = find_bit(map, number), word = find_word(map, number);
        if (number < PL7_SYSTEM_BITS && bit.kind & kinds)
            bits[number] = (uint8_t)bit.initial;
        if (word.kind & kinds)
            words[number] = word.initial;
    }
}

void pl7_system_defaults(const pl7_system_map *map, uint8_t *bits, int16_t *words) {
    reset(map, bits, words, WRITABLE | COMPUTED);
}

void pl7_hardware_defaults(const pl7_system_map *map, uint8_t *bits, int16_t *words) {
    reset(map, bits, words, HARDWARE);
}
