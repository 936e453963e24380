/* PL7's single-precision arithmetic, with its faults in %S18 and %SW17. */
#ifndef PL7_REAL_H
#define PL7_REAL_H

#include <pl7/system.h>

enum pl7_float_fault {
    PL7_FLOAT_INVALID = 1,
    PL7_FLOAT_DENORMAL = 2,
    PL7_FLOAT_ZERO_DIVISOR = 4,
    PL7_FLOAT_OVERFLOW = 8,
    PL7_FLOAT_UNDERFLOW = 16,
    PL7_FLOAT_INEXACT = 32
};

/* Those that the controller does not count as faults. */
extern uint8_t pl7_ignored_float_faults;

PL7_INLINE void pl7_raise_float(enum pl7_float_fault fault) {
    if (fault & pl7_ignored_float_faults)
        return;
    pl7_raise(PL7_S_OVERFLOW);
    pl7_system.SW[PL7_SW_FLOAT_FAULTS] |= (int16_t)fault;
}

PL7_INLINE uint32_t pl7_real_bits(float value) {
    const union {
        float value;
        uint32_t bits;
    } both = {value};
    return both.bits;
}

PL7_INLINE float pl7_real_from_bits(uint32_t bits) {
    const union {
        uint32_t bits;
        float value;
    } both = {bits};
    return both.value;
}

/* Neither zero, denormal, infinite nor NaN. */
PL7_INLINE bool pl7_is_normal(float value) {
    return (pl7_real_bits(value) << 1) - 0x01000000U < 0xFE000000U;
}

/* For a value that is not normal. The empty statement keeps this test off the usual path: the C
 * compiler can neither merge it with the test before nor share work between the two. */
PL7_INLINE bool pl7_is_zero_after_all(float value) {
    uint32_t bits = pl7_real_bits(value);
    __asm__ volatile("" : "+r"(bits));
    return bits << 1 == 0;
}

/* Flags a result that is not normal and returns what PL7 stores: 0 for an underflow, and the same
 * NaN on every processor. `cannot_be_zero` says that a zero result is an underflow. */
PL7_COLD float pl7_abnormal_result(float result, bool cannot_be_zero);
PL7_COLD float pl7_abnormal_quotient(float dividend, float divisor);

/* Only memory written as words can hold a denormal. As an operand it counts as 0. */
PL7_INLINE float pl7_operand(float value) {
    if (PL7_UNLIKELY((pl7_real_bits(value) << 1) - 1U < 0x00FFFFFFU)) {
        pl7_raise_float(PL7_FLOAT_DENORMAL);
        return 0.0F;
    }
    return value;
}

/* The four operations take operands that went through pl7_operand or are results themselves. */
PL7_INLINE float pl7_sum_result(float sum) {
    if (PL7_UNLIKELY(!pl7_is_normal(sum)) && !pl7_is_zero_after_all(sum))
        return pl7_abnormal_result(sum, false);
    return sum;
}

PL7_INLINE float pl7_add_real(float a, float b) {
    return pl7_sum_result(a + b);
}

PL7_INLINE float pl7_subtract_real(float a, float b) {
    return pl7_sum_result(a - b);
}

PL7_INLINE float pl7_multiply_real(float a, float b) {
    const float product = a * b;
    if (PL7_UNLIKELY(!pl7_is_normal(product)) &&
        (!pl7_is_zero_after_all(product) || (a != 0.0F && b != 0.0F)))
        return pl7_abnormal_result(product, true);
    return product;
}

PL7_INLINE float pl7_divide_real(float a, float b) {
    const float quotient = a / b;
    return PL7_UNLIKELY(!pl7_is_normal(quotient)) ? pl7_abnormal_quotient(a, b) : quotient;
}

PL7_INLINE float pl7_abs_real(float value) {
    return pl7_sum_result(__builtin_fabsf(value));
}

/* The fast copy of a stretch of code tests its operands, and computes without checks. It is left
 * out where size matters more, and where floats have no registers of their own width. */
#if defined(__x86_64__) && __FLT_EVAL_METHOD__ == 0
#define PL7_FLOAT_REGISTER "+x"
#elif defined(__aarch64__)
#define PL7_FLOAT_REGISTER "+w"
#elif defined(__ARM_FP) && __ARM_FP & 4
#define PL7_FLOAT_REGISTER "+t"
#endif

#if defined(PL7_FLOAT_REGISTER) && !defined(__OPTIMIZE_SIZE__)
#define PL7_GUARDS_FLOATS true
#define PL7_RARE(operation) pl7_rare_##operation
#else
#define PL7_GUARDS_FLOATS false
#define PL7_RARE(operation) pl7_##operation
#endif

PL7_INLINE bool pl7_guards_floats(void) {
    return PL7_GUARDS_FLOATS;
}

/* What the checked copy calls, where there is a fast one. */
float pl7_rare_operand(float value), pl7_rare_abs_real(float value),
    pl7_rare_sqrt_real(float value);
float pl7_rare_add_real(float a, float b), pl7_rare_subtract_real(float a, float b);
float pl7_rare_multiply_real(float a, float b), pl7_rare_divide_real(float a, float b);

/* Keeps the C compiler, whatever its flags, from merging an operation with the next. On x86 that
 * costs a move, so it is left out where gcc vouches for IEEE arithmetic and has nothing to fuse
 * with. */
PL7_INLINE float pl7_rounded(float result) {
#if !defined(PL7_FLOAT_REGISTER)
    if (!__builtin_constant_p(result))
        __asm__("" : "+r"(result));
#elif !defined(__GCC_IEC_559) || !__GCC_IEC_559 || defined(__FP_FAST_FMAF) || defined(__clang__)
    if (!__builtin_constant_p(result))
        __asm__("" : PL7_FLOAT_REGISTER(result));
#endif
    return result;
}

/* An operand of < or its kin. clang 14 takes x < 0 ? -0 : x for a maximum, and gives -0 for 0. */
PL7_INLINE float pl7_compared(float value) {
#ifdef __clang__
    return pl7_rounded(value);
#else
    return value;
#endif
}

PL7_INLINE float pl7_root(float value) {
    return pl7_rounded(__builtin_sqrtf(value));
}

/* For a value that is not a NaN. gcc would make branches of these on x86, whose instructions give
 * their second operand if the two are equal. That shows only with zeros. */
#if defined(__x86_64__) && !defined(__AVX__)
PL7_INLINE float pl7_at_most(float value, float limit) {
    float result = limit == 0.0F ? limit : value;
    __asm__("minss {%1, %0|%0, %1}" : "+x"(result) : "xm"(limit == 0.0F ? value : limit));
    return result;
}

PL7_INLINE float pl7_at_least(float value, float limit) {
    float result = limit == 0.0F ? limit : value;
    __asm__("maxss {%1, %0|%0, %1}" : "+x"(result) : "xm"(limit == 0.0F ? value : limit));
    return result;
}
#else
PL7_INLINE float pl7_at_most(float value, float limit) {
    return pl7_compared(value) > limit ? limit : value;
}

PL7_INLINE float pl7_at_least(float value, float limit) {
    return pl7_compared(value) < limit ? limit : value;
}
#endif

/* A load of its own is cheaper than a move from the float's register. */
PL7_INLINE uint32_t pl7_bits_at(const void *value) {
    return (uint32_t) * (const volatile pl7_dword *)value;
}

/* A guard passes magnitudes from 2^-32 to below 2^32, or for a running total to below 2^96. */
enum {
    PL7_MODERATE_EXPONENT = 32,
    PL7_TOTAL_EXPONENT = 96,
    PL7_LEAST_MODERATE = (127 - PL7_MODERATE_EXPONENT) << 23
};

/* The two bits below the sign are 0 for 64 exponents in a row, and the first of them for 128. */
PL7_INLINE bool pl7_is_extreme_or_zero(uint32_t bits) {
    return PL7_UNLIKELY((bits - PL7_LEAST_MODERATE) & 0x60000000U);
}

/* The empty statement does as in pl7_is_zero_after_all, and lets `bits` die at the subtraction. */
PL7_INLINE bool pl7_is_beyond(uint32_t bits, uint32_t mask) {
    uint32_t distance = bits - PL7_LEAST_MODERATE;
    if (!PL7_UNLIKELY(distance & mask))
        return false;
    __asm__ volatile("" : "+r"(distance));
    return PL7_UNLIKELY((distance + PL7_LEAST_MODERATE) << 1);
}

PL7_INLINE bool pl7_is_extreme(uint32_t bits) {
    return pl7_is_beyond(bits, 0x60000000U);
}

PL7_INLINE bool pl7_is_extreme_total(uint32_t bits) {
    return pl7_is_beyond(bits, 0x40000000U);
}

/* Whether a loop has yet to guard the floats that each pass leaves in range. */
PL7_INLINE bool pl7_is_unguarded(uint8_t has_guarded) {
    return PL7_UNLIKELY(!has_guarded);
}

/* If gcc knew it for 1, it would set the local anew in each arm of an IF, which then keeps its
 * branch. */
PL7_INLINE uint8_t pl7_has_guarded(void) {
    uint8_t one = 1;
    __asm__("" : "+r"(one));
    return one;
}

PL7_INLINE bool pl7_is_negative(float value) {
    return PL7_UNLIKELY(value < 0.0F);
}

#endif
