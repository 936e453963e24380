/* PL7's word and double-word operations. Results wrap, and an overflow is ORed into `*overflow`
 * without a branch: generated code keeps that in a register and adds it to %S18 before it is read.
 */
#ifndef PL7_INTEGER_H
#define PL7_INTEGER_H

#include <pl7/system.h>

int32_t pl7_integer_root(int32_t value);

/* NOLINTBEGIN(bugprone-macro-parentheses): the arguments are types */
#define PL7_CHECKED(name, Signed, builtin)                                                         \
    PL7_INLINE Signed name(Signed a, Signed b, uint8_t *overflow) {                                \
        Signed result;                                                                             \
        *overflow |= builtin(a, b, &result);                                                       \
        return result;                                                                             \
    }

/* A count of 0 or less shifts nothing and leaves %S17 alone. */
#define PL7_INTEGER_OPERATIONS(width, Signed, Unsigned, bits)                                      \
    PL7_CHECKED(pl7_add_##width, Signed, __builtin_add_overflow)                                   \
    PL7_CHECKED(pl7_subtract_##width, Signed, __builtin_sub_overflow)                              \
    PL7_CHECKED(pl7_multiply_##width, Signed, __builtin_mul_overflow)                              \
    PL7_INLINE Signed pl7_negate_##width(Signed a, uint8_t *overflow) {                            \
        return pl7_subtract_##width(0, a, overflow);                                               \
    }                                                                                              \
    PL7_INLINE Signed pl7_abs_##width(Signed a, uint8_t *overflow) {                               \
        *overflow |= a == INT##bits##_MIN;                                                         \
        return (Signed)(a < 0 ? 0U - (uint32_t)a : (uint32_t)a);                                   \
    }                                                                                              \
    PL7_INLINE Signed pl7_divide_##width(Signed a, Signed b, uint8_t *overflow) {                  \
        *overflow |= b == 0;                                                                       \
        if (PL7_UNLIKELY(b == -1))                                                                 \
            return pl7_negate_##width(a, overflow);                                                \
        return PL7_UNLIKELY(b == 0) ? 0 : (Signed)(a / b);                                         \
    }                                                                                              \
    PL7_INLINE Signed pl7_remainder_##width(Signed a, Signed b, uint8_t *overflow) {               \
        *overflow |= b == 0;                                                                       \
        return PL7_UNLIKELY(b == 0 || b == -1) ? 0 : (Signed)(a % b);                              \
    }                                                                                              \
    PL7_INLINE Signed pl7_sqrt_##width(Signed a, uint8_t *overflow) {                              \
        *overflow |= a < 0;                                                                        \
        return a < 0 ? 0 : (Signed)pl7_integer_root(a);                                            \
    }                                                                                              \
    PL7_INLINE Signed pl7_shl_##width(Signed a, int32_t count, uint8_t *carry) {                   \
        if (count <= 0)                                                                            \
            return a;                                                                              \
        const Unsigned all_but_last = count > bits ? 0 : (Unsigned)((uint32_t)a << (count - 1));   \
        *carry = (uint8_t)(all_but_last >> (bits - 1));                                            \
        return (Signed)((uint32_t)all_but_last << 1);                                              \
    }                                                                                              \
    PL7_INLINE Signed pl7_shr_##width(Signed a, int32_t count, uint8_t *carry) {                   \
        if (count <= 0)                                                                            \
            return a;                                                                              \
        const Unsigned all_but_last = count > bits ? 0 : (Unsigned)((Unsigned)a >> (count - 1));   \
        *carry = (uint8_t)(all_but_last & 1U);                                                     \
        return (Signed)(all_but_last >> 1);                                                        \
    }                                                                                              \
    PL7_INLINE Unsigned pl7_rotate_##width(uint32_t a, uint32_t left) {                            \
        return (Unsigned)(a << (left & (bits - 1)) | a >> ((0U - left) & (bits - 1)));             \
    }                                                                                              \
    PL7_INLINE Signed pl7_rol_##width(Signed a, int32_t count, uint8_t *carry) {                   \
        if (count <= 0)                                                                            \
            return a;                                                                              \
        const Unsigned result = pl7_rotate_##width((Unsigned)a, (uint32_t)count);                  \
        *carry = (uint8_t)(result & 1U);                                                           \
        return (Signed)result;                                                                     \
    }                                                                                              \
    PL7_INLINE Signed pl7_ror_##width(Signed a, int32_t count, uint8_t *carry) {                   \
        if (count <= 0)                                                                            \
            return a;                                                                              \
        const Unsigned result = pl7_rotate_##width((Unsigned)a, 0U - (uint32_t)count);             \
        *carry = (uint8_t)(result >> (bits - 1));                                                  \
        return (Signed)result;                                                                     \
    }
/* NOLINTEND(bugprone-macro-parentheses) */

PL7_INTEGER_OPERATIONS(word, int16_t, uint16_t, 16)
PL7_INTEGER_OPERATIONS(dword, int32_t, uint32_t, 32)

PL7_INLINE int16_t pl7_narrow_word(int32_t value, uint8_t *overflow) {
    *overflow |= (int16_t)value != value;
    return (int16_t)value;
}

PL7_INLINE uint8_t pl7_narrow_byte(int32_t value, uint8_t *overflow) {
    *overflow |= (value < INT8_MIN) | (value > UINT8_MAX);
    return (uint8_t)value;
}

/* Arithmetic without %S18, for PC3000. */
PL7_INLINE int32_t pl7_wrapping_add(uint32_t a, uint32_t b) {
    return (int32_t)(a + b);
}
PL7_INLINE int32_t pl7_wrapping_subtract(uint32_t a, uint32_t b) {
    return (int32_t)(a - b);
}
PL7_INLINE int32_t pl7_wrapping_multiply(uint32_t a, uint32_t b) {
    return (int32_t)(a * b);
}

PL7_INLINE uint8_t pl7_bit_of(int16_t word, int bit) {
    return (uint16_t)word >> bit & 1U;
}

PL7_INLINE int16_t pl7_with_bit(int16_t word, int bit, uint8_t value) {
    return (int16_t)(((uint16_t)word & ~(1U << bit)) | (uint32_t)value << bit);
}

PL7_INLINE bool pl7_outside(int32_t index, int32_t lowest, int32_t highest) {
    return PL7_UNLIKELY((uint32_t)index - (uint32_t)lowest > (uint32_t)highest - (uint32_t)lowest);
}

PL7_INLINE int32_t pl7_index(int32_t index, int32_t lowest, int32_t highest) {
    if (!pl7_outside(index, lowest, highest))
        return index;
    pl7_raise(PL7_S_BAD_INDEX);
    return 0;
}

/* The first 32 bits of a table, as a number. */
PL7_INLINE int32_t pl7_pack_bits(const uint8_t *bits, int32_t count) {
    uint32_t packed = 0;
    for (int32_t rank = 0; rank < count && rank < 32; rank++)
        packed |= (uint32_t)bits[rank] << rank;
    return (int32_t)packed;
}

/* Both fill what is left of the destination with zeros. */
void pl7_unpack_bits(uint8_t *bits, uint8_t *history, int32_t count, int32_t packed);
void pl7_assign_bits(uint8_t *bits, uint8_t *history, int32_t count, const uint8_t *source,
                     int32_t source_count);

#endif
