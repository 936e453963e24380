/* Small tests on counts and operands that the families of functions share. */
#ifndef PL7_LIBRARY_OPERANDS_H
#define PL7_LIBRARY_OPERANDS_H

#include <pl7/library.h>

PL7_INLINE int32_t least(int32_t a, int32_t b) {
    return a < b ? a : b;
}

PL7_INLINE int32_t greatest(int32_t a, int32_t b) {
    return a > b ? a : b;
}

PL7_INLINE int32_t not_negative(int32_t value) {
    return greatest(value, 0);
}

PL7_INLINE bool is_denormal(float value) {
    return (pl7_real_bits(value) << 1) - 1U < 0x00FFFFFFU;
}

/* Turns a float's bits into an integer that orders as the float does, and back again. */
PL7_INLINE int32_t ordered_bits(int32_t bits) {
    return bits < 0 ? bits ^ INT32_MAX : bits;
}

PL7_INLINE float invalid_result(void) {
    return pl7_abnormal_result(__builtin_nanf(""), false);
}

/* Whether `inner` points into the `size` bytes at `outer`. They may be unrelated objects. */
PL7_INLINE bool points_into(const void *inner, const void *outer, size_t size) {
    return (uintptr_t)inner - (uintptr_t)outer < size;
}

#endif
