/* In-outs that are reached through a description of what they stand for. */
#ifndef PL7_REFERENCE_H
#define PL7_REFERENCE_H

#include <pl7/integer.h>
#include <pl7/program.h>

typedef enum pl7_referent { PL7_TO_BIT, PL7_TO_WORD, PL7_TO_PACKED_BITS, PL7_TO_DRUM } pl7_referent;

/* A DFB's in-out, where some call wires it to what a C pointer cannot stand for. */
typedef struct pl7_reference {
    pl7_referent kind;
    int bit; /* extracted from the word, or -1 */
    void *at;
    uint8_t *history;
} pl7_reference;

PL7_INLINE pl7_reference pl7_refer_to_bit(uint8_t *bit, uint8_t *history) {
    return (pl7_reference){PL7_TO_BIT, -1, bit, history};
}

PL7_INLINE pl7_reference pl7_refer_to_word(int16_t *word) {
    return (pl7_reference){PL7_TO_WORD, -1, word, NULL};
}

PL7_INLINE pl7_reference pl7_refer_to_packed_bits(uint8_t *bits, uint8_t *history,
                                                  PL7_UNUSED int32_t sixteen) {
    return (pl7_reference){PL7_TO_PACKED_BITS, -1, bits, history};
}

PL7_INLINE pl7_reference pl7_refer_to_drum_step(pl7_drum *drum) {
    return (pl7_reference){PL7_TO_DRUM, -1, drum, NULL};
}

/* %QW2:X3 is %Q2.3, and writing it leaves the edges of its neighbours alone. */
PL7_INLINE pl7_reference pl7_refer_to_bit_of(pl7_reference word, int bit) {
    if (word.kind == PL7_TO_PACKED_BITS)
        return pl7_refer_to_bit((uint8_t *)word.at + bit, word.history ? word.history + bit : NULL);
    word.bit = bit;
    return word;
}

PL7_MAY_INLINE int16_t pl7_read_through(pl7_reference reference) {
    switch (reference.kind) {
    case PL7_TO_BIT: return *(const uint8_t *)reference.at;
    case PL7_TO_WORD: return *(const int16_t *)reference.at;
    case PL7_TO_PACKED_BITS: return (int16_t)pl7_pack_bits(reference.at, 16);
    default: return ((const pl7_drum *)reference.at)->step;
    }
}

PL7_INLINE uint8_t pl7_read_bit_through(pl7_reference reference) {
    return pl7_bit_of(pl7_read_through(reference), reference.bit < 0 ? 0 : reference.bit);
}

PL7_MAY_INLINE void pl7_write_through(pl7_reference reference, int16_t value) {
    if (reference.bit >= 0)
        value = pl7_with_bit(pl7_read_through(reference), reference.bit, (uint8_t)value);
    switch (reference.kind) {
    case PL7_TO_BIT: pl7_write_bit(reference.at, reference.history, 0, (uint8_t)value); break;
    case PL7_TO_WORD: *(int16_t *)reference.at = value; break;
    case PL7_TO_PACKED_BITS: pl7_unpack_bits(reference.at, reference.history, 16, value); break;
    default: pl7_drum_go_to(reference.at, value); pl7_program.update_drums();
    }
}

#endif
